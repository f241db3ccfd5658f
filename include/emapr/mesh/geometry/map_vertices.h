#pragma once

#include <emapr/input/expression.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

/// Moves each vertex, and the middle of each curved edge, to where the field takes it. Details follow as differences.
/// The field sees the coordinates times `scale`, and the result is divided by that again. Refuses, on this rank, a
/// field that folds the mesh.
void map_vertices(const Field& mapping, double scale, Mesh& whole);

} // namespace emapr
