#pragma once

#include <emapr/time/problem.h>

namespace emapr {

/// Collective. The steady flow of order 1 on the problem's mesh, in the problem's space, with its pressure and boundary
/// values. Nothing if the case says how to search, is too small to gain, or has no such flow that is easy to find.
std::optional<Vector> lower_order_start(const Case& settings, Problem& problem, Timings& timings);

} // namespace emapr
