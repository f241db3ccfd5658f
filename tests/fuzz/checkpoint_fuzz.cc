#include "fuzz.h"
#include "start_mpi.h"

#include <emapr/checkpoint/file.h>

#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

namespace {

using namespace emapr;

std::string file_of(Checkpoint checkpoint) {
  std::string values;
  for (auto& named : checkpoint.cells) {
    CellSection& section = named.second;
    section.checksum = cell_checksum(0, section);
    values += bytes_of(section.values);
  }
  return encode_header(checkpoint) + values;
}

// Without the right checksum, hardly any mutation would get as far as the sections.
std::string with_header_checksum(std::string bytes) {
  std::uint64_t size = 0;
  if (bytes.size() >= preamble_size)
    std::memcpy(&size, &bytes[preamble_size - sizeof(size)], sizeof(size));
  if (size >= preamble_size + sizeof(size) && size <= bytes.size()) {
    const std::uint64_t sum = checksum(std::string_view(bytes).substr(0, size - sizeof(size)));
    std::memcpy(&bytes[size - sizeof(sum)], &sum, sizeof(sum));
  }
  return bytes;
}

void read_as_file(const std::string& bytes) {
  using fuzz::require;
  static const int descriptor = memfd_create("checkpoint", 0);
  require(ftruncate(descriptor, 0) == 0 &&
              pwrite(descriptor, bytes.data(), bytes.size(), 0) == static_cast<ssize_t>(bytes.size()),
          "the input can be written");
  try {
    const Checkpoint checkpoint = read_checkpoint("/proc/self/fd/" + std::to_string(descriptor), MPI_COMM_SELF);
    ++fuzz::n_accepted;
    require(checkpoint.sizes().n_scalars <= largest_element.n_scalars, "the element exists");
    for (const auto& [name, section] : checkpoint.cells)
      require(section.values.size() == std::size_t{1} * checkpoint.n_cells * section.width, "each cell has its values");
    const std::string again = file_of(checkpoint);
    const std::string header = again.substr(0, header_size(again, again.size()));
    require(encode_header(decode_header(header, again.size())) == header, "what was read can be written and read");
  } catch (const InputError& error) {
    require(error.what()[0] != '\0', "a refusal has a cause");
  }
}

} // namespace

std::vector<std::string> emapr::fuzz::seeds() {
  return {
      file_of({1, 2, 1, true, {}, {}, {}}),
      file_of({2, 3, 3, false, {{"writer", "emapr 0.1.0"}}, {{"step", {7}}, {"times", {0, 0.5}}, {"none", {}}}, {}}),
      file_of({3, 2, 4, false, {{"a", ""}}, {{"b", {1}}}, {{"c", {2, 0, {1, 2, 3, 4, 5, 6}}}, {"d", {0}}}})};
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  emapr::fuzz::start_mpi();
  const std::string bytes(data, data + size);
  read_as_file(bytes);
  if (const std::string mended = with_header_checksum(bytes); mended != bytes)
    read_as_file(mended);
  return 0;
}
