#pragma once

#include <emapr/base/vector.h>
#include <emapr/emapr.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

/// As a Gmsh file, so that the arrays get the checks of any other mesh. Throws an InputError if they do not fit
/// together.
std::string gmsh_bytes(const MeshArrays& mesh);

/// Collective. The whole mesh on every rank. Corners at the same place are one point.
MeshArrays arrays_of(const Mesh& mesh);

/// Collective. From `width` values for each of this rank's cells, to those of all cells by their ids.
Vector in_order_of_cells(const Mesh& mesh, const Vector& own, std::size_t width);

} // namespace emapr
