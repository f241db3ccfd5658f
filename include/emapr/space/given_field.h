#pragma once

#include <emapr/input/expression.h>
#include <emapr/mesh/mesh.h>

// A user's field at one point. These throw an InputError, on this rank only, where a value is not finite.
namespace emapr {

Point value_of(const Field& field, int dim, const Point& x, double t);

/// Entry e is ∂_e of the field, by central differences that stay well inside a cell of this volume.
std::array<Point, 3> gradient_of(const Field& field, int dim, const Point& x, double t, double cell_volume);

/// Tries the field at the centre of each cell. This one throws on every rank.
void check_finite(const Field& field, const Mesh& mesh, const std::vector<double>& times);

} // namespace emapr
