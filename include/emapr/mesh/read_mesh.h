#pragma once

#include <emapr/mesh/raw_mesh.h>

#include <filesystem>
#include <optional>

namespace emapr {

/// The whole mesh, on MPI_COMM_SELF. The format is told from the contents. Throws an InputError on this rank alone.
Mesh read_mesh(const std::filesystem::path& path);

/// The readers, one for each format. Each gets the first bytes of the file and returns nothing if they are not of its
/// format. Its InputError continues the sentence "the mesh 'name' ".
std::optional<RawMesh> read_gmsh(const std::filesystem::path& path, const std::string& head);

} // namespace emapr
