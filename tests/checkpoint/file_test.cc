#include <emapr/base/mpi.h>
#include <emapr/checkpoint/file.h>
#include <emapr/mesh/parallel/cell_blocks.h>

#include <gtest/gtest.h>

#include <unistd.h>

#include <cstring>
#include <fstream>
#include <sstream>

namespace emapr {
namespace {

constexpr int n_sample_cells = 5;

Checkpoint sample_checkpoint(MPI_Comm comm) {
  Checkpoint checkpoint{n_sample_cells, 3, 2, false, {{"name", "text"}}, {{"list", {1.5, -2}}, {"none", {}}}, {}};
  CellSection& section = checkpoint.cells["field"] = {2};
  const int rank = mpi::rank(comm);
  for (auto i = 2 * block_start(n_sample_cells, rank, mpi::size(comm));
       i < 2 * block_start(n_sample_cells, rank + 1, mpi::size(comm)); ++i)
    section.values.push_back(1.0 / static_cast<double>(i + 1));
  return checkpoint;
}

/// Each rank has a file of its own, and all share another.
class CheckpointFile : public testing::Test {
protected:
  CheckpointFile() {
    std::string name = shared_file.string();
    mpi::broadcast(name, 0, MPI_COMM_WORLD);
    shared_file = name;
    write_checkpoint(sample_checkpoint(MPI_COMM_SELF), own_file, MPI_COMM_SELF);
  }
  ~CheckpointFile() override {
    MPI_Barrier(MPI_COMM_WORLD);
    std::filesystem::remove(own_file);
    std::filesystem::remove(shared_file);
  }

  static std::string bytes_in(const std::filesystem::path& path) {
    std::ostringstream bytes;
    bytes << std::ifstream(path, std::ios::binary).rdbuf();
    return bytes.str();
  }

  Checkpoint read_bytes(const std::string& bytes) const {
    std::filesystem::remove(own_file);
    std::ofstream(own_file, std::ios::binary) << bytes;
    return read_checkpoint(own_file, MPI_COMM_SELF);
  }

  std::filesystem::path own_file = testing::TempDir() + "emapr-" + std::to_string(getpid()) + ".ckpt";
  std::filesystem::path shared_file = own_file.string() + ".shared";
};

TEST(CheckpointFormat, ChecksumIsCrc64Xz) {
  EXPECT_EQ(checksum("123456789"), 0x995DC9BBDF1939FA);
}

TEST_F(CheckpointFile, IsTheSameFromAnyNumberOfRanks) {
  const Checkpoint written = sample_checkpoint(MPI_COMM_WORLD);
  write_checkpoint(written, shared_file, MPI_COMM_WORLD);
  EXPECT_EQ(bytes_in(shared_file), bytes_in(own_file));
  const Checkpoint read = read_checkpoint(shared_file, MPI_COMM_WORLD);
  EXPECT_EQ(read.texts, written.texts);
  EXPECT_EQ(read.numbers, written.numbers);
  EXPECT_EQ(read.cell_values("field", 2), written.cell_values("field", 2));
  EXPECT_THROW(read.cell_values("field", 3), DamagedCheckpoint);
}

TEST_F(CheckpointFile, EveryChangedByteAndEveryOtherLengthIsNoticed) {
  const std::string sound = bytes_in(own_file);
  for (std::size_t i = 0; i < sound.size(); ++i) {
    std::string changed = sound;
    changed[i] ^= static_cast<char>(1 << i % 8);
    EXPECT_THROW(read_bytes(changed), DamagedCheckpoint) << i;
    EXPECT_THROW(read_bytes(sound.substr(0, i)), DamagedCheckpoint) << i;
  }
  EXPECT_THROW(read_bytes(sound + '\0'), DamagedCheckpoint);
}

TEST_F(CheckpointFile, CellsThatChangePlacesAreNoticed) {
  std::string bytes = bytes_in(own_file);
  std::swap_ranges(bytes.end() - 16, bytes.end(), bytes.end() - 32);
  EXPECT_THROW(read_bytes(bytes), DamagedCheckpoint);
}

// Were it taken for damage, a resumed run would remove it.
TEST_F(CheckpointFile, LaterVersionIsRefusedButNotDamaged) {
  std::string bytes = bytes_in(own_file);
  ++bytes[16];
  const std::size_t checked = header_size(bytes, bytes.size()) - 8;
  const std::uint64_t sum = checksum(bytes.substr(0, checked));
  std::memcpy(&bytes[checked], &sum, 8);
  try {
    read_bytes(bytes);
    FAIL();
  } catch (const DamagedCheckpoint& error) {
    FAIL() << error.what();
  } catch (const InputError& error) {
    EXPECT_NE(std::string(error.what()).find("version " + std::to_string(checkpoint_version + 1)), std::string::npos);
  }
}

} // namespace
} // namespace emapr
