#pragma once

#include <emapr/checkpoint/format.h>

#include <filesystem>

namespace emapr {

/// Each rank writes its own block. The file gets its name once it is whole on the disk. Throws a RunError.
void write_checkpoint(Checkpoint checkpoint, const std::filesystem::path& path, MPI_Comm comm);

/// Each rank reads its own block, and all checksums are tested. Throws on every rank, with the cause alone: a
/// DamagedCheckpoint, or an InputError for a file that may be sound.
Checkpoint read_checkpoint(const std::filesystem::path& path, MPI_Comm comm);
/// The same without the values of the cell sections.
Checkpoint read_checkpoint_header(const std::filesystem::path& path, MPI_Comm comm);

} // namespace emapr
