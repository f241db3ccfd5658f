#pragma once

#include <emapr/forms/term.h>
#include <emapr/space/space.h>

namespace emapr {
/// (M u, v*) for a constant matrix M, given by its rows, and a part of u.
std::unique_ptr<Term> make_linear_force(const Space& space, const std::array<Point, 3>& matrix, Part part);

/// (2Ω × u*, v*)
std::unique_ptr<Term> make_coriolis(const Space& space, const Point& rotation);
} // namespace emapr
