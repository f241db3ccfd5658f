#pragma once

#include <emapr/input/expression.h>

// A user's field at one point. These throw an InputError, on this rank only, where a value is not finite.
namespace emapr {

Point value_of(const Field& field, int dim, const Point& x, double t);

/// Entry e is ∂_e of the field, by central differences that stay well inside a cell of this volume.
std::array<Point, 3> gradient_of(const Field& field, int dim, const Point& x, double t, double cell_volume);

} // namespace emapr
