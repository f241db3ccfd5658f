#include <emapr/checkpoint/file.h>

#include <emapr/base/assert.h>
#include <emapr/base/files.h>
#include <emapr/base/mpi.h>
#include <emapr/mesh/parallel/cell_blocks.h>

#include <cerrno>
#include <fstream>

namespace emapr {
namespace {

std::int64_t section_bytes(const CellSection& section, std::int64_t n_cells) {
  return n_cells * section.width * static_cast<std::int64_t>(sizeof(double));
}

std::uint64_t whole_checksum(const CellSection& section, std::int64_t first_cell, MPI_Comm comm) {
  std::uint64_t sum = cell_checksum(first_cell, section);
  MPI_Allreduce(MPI_IN_PLACE, &sum, 1, MPI_UINT64_T, MPI_SUM, comm);
  return sum;
}

// What cannot be read stays zero, and fails its checksum.
void read_at(std::ifstream& file, std::int64_t offset, void* target, std::int64_t count) {
  file.seekg(offset);
  file.read(static_cast<char*>(target), count);
}

std::string shared_start(std::ifstream& file, std::size_t count, MPI_Comm comm) {
  std::string bytes(count, '\0');
  if (mpi::rank(comm) == 0)
    read_at(file, 0, bytes.data(), static_cast<std::int64_t>(count));
  mpi::broadcast(bytes, 0, comm);
  return bytes;
}

/// The header, and where the values begin.
std::pair<Checkpoint, std::int64_t> open_checkpoint(const std::filesystem::path& path, std::ifstream& file,
                                                    MPI_Comm comm) {
  std::uint64_t size = 0;
  agree_on_errors(comm, [&] {
    std::error_code error;
    size = std::filesystem::file_size(path, error);
    if (!error)
      file.open(path, std::ios::binary);
    if (!file.is_open())
      throw InputError("it cannot be read: " + std::generic_category().message(error ? error.value() : errno));
  });
  MPI_Bcast(&size, 1, MPI_UINT64_T, 0, comm);
  const std::string header = shared_start(file, header_size(shared_start(file, preamble_size, comm), size), comm);
  return {decode_header(header, size), header.size()};
}

} // namespace

// Open MPI's MPI-IO reports success on a full disk, and crashes on a long path. So each rank writes by itself.
void write_checkpoint(Checkpoint checkpoint, const std::filesystem::path& path, MPI_Comm comm) {
  const auto [first, end] = own_block(checkpoint.n_cells, comm);
  for (auto& entry : checkpoint.cells)
    entry.second.checksum = whole_checksum(entry.second, first, comm);
  const std::string header = encode_header(checkpoint);

  DraftFile draft(path, comm);
  draft.write(0, mpi::rank(comm) == 0 ? header : "");
  auto offset = static_cast<std::int64_t>(header.size());
  for (const auto& [name, section] : checkpoint.cells) {
    EMAPR_ASSERT(static_cast<std::int64_t>(section.values.size()) == (end - first) * section.width);
    draft.write(offset + section_bytes(section, first), bytes_of(section.values));
    offset += section_bytes(section, checkpoint.n_cells);
  }
  draft.commit(true);
}

Checkpoint read_checkpoint_header(const std::filesystem::path& path, MPI_Comm comm) {
  std::ifstream file;
  return open_checkpoint(path, file, comm).first;
}

Checkpoint read_checkpoint(const std::filesystem::path& path, MPI_Comm comm) {
  std::ifstream file;
  auto [checkpoint, offset] = open_checkpoint(path, file, comm);
  const auto [first, end] = own_block(checkpoint.n_cells, comm);
  for (auto& [name, section] : checkpoint.cells) {
    section.values.resize((end - first) * section.width);
    read_at(file, offset + section_bytes(section, first), section.values.data(), section_bytes(section, end - first));
    if (whole_checksum(section, first, comm) != section.checksum)
      throw DamagedCheckpoint("the checksum of its section '" + name + "' is wrong");
    offset += section_bytes(section, checkpoint.n_cells);
  }
  return std::move(checkpoint);
}

} // namespace emapr
