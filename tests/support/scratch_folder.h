#pragma once

#include <emapr/base/files.h>
#include <emapr/base/mpi.h>

namespace emapr {

/// A new path that all ranks share. Whatever is there goes with this object.
struct ScratchFolder {
  ScratchFolder() {
    std::string token = random_token();
    mpi::broadcast(token, 0, MPI_COMM_WORLD);
    path = std::filesystem::temp_directory_path() / ("emapr-test-" + token);
  }
  ~ScratchFolder() {
    MPI_Barrier(MPI_COMM_WORLD);
    std::error_code ignored;
    if (mpi::rank(MPI_COMM_WORLD) == 0)
      std::filesystem::remove_all(path, ignored);
  }
  ScratchFolder(const ScratchFolder&) = delete;
  ScratchFolder& operator=(const ScratchFolder&) = delete;

  std::filesystem::path path;
};

} // namespace emapr
