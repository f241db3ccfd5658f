#pragma once

#include <emapr/mesh/mesh.h>

#include <string>

namespace emapr {

/// A mesh that one rank holds alone, as text in Gmsh's format 2.2, with its boundaries, surfaces and regions. It is of
/// the second order if any cell is curved.
std::string gmsh_text(const Mesh& whole);

} // namespace emapr
