#pragma once

#include <emapr/mesh/mesh.h>

#include <filesystem>

namespace emapr {

/// Collective. As text in Gmsh's format 2.2, with its boundaries, surfaces and regions. It is of the second order if
/// any cell is curved. The file does not depend on the partition. Throws a RunError.
void write_gmsh(const Mesh& mesh, const std::filesystem::path& path);

} // namespace emapr
