#pragma once

#include <emapr/base/log.h>
#include <emapr/checkpoint/format.h>

#include <optional>

// The checkpoints in a run's output folder.
namespace emapr {

/// From within the output folder.
std::string checkpoint_name(int step);

/// Beside them, of a mesh that had to be converted: see MeshReport::copy.
constexpr const char* mesh_copy_name = "checkpoint/mesh.copy";

/// Their steps, the newest first. Throws an InputError if the folder cannot be listed.
std::vector<int> checkpoint_steps(const std::filesystem::path& folder, MPI_Comm comm);

/// A checkpoint that was read whole, and its file.
struct FoundCheckpoint {
  std::filesystem::path path;
  Checkpoint contents;
};

/// The newest one that is whole, with a warning for each that is passed over. None if there are no checkpoints. Throws
/// an InputError if all are damaged, or one cannot be read for another cause.
std::optional<FoundCheckpoint> newest_checkpoint(const std::filesystem::path& folder, MPI_Comm comm, Log& log);

/// The newest checkpoint of an output folder, or the file itself. Throws an InputError.
FoundCheckpoint find_checkpoint(const std::filesystem::path& path, MPI_Comm comm, Log& log);

} // namespace emapr
