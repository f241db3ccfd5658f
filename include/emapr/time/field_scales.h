#pragma once

#include <emapr/time/problem.h>

namespace emapr {

/// Collective. The root of a field's mean square over its domain, from its values at the nodes.
double root_mean_square(const Problem& problem, FieldId field, const Vector& values);

/// Collective. For each field, the size to which `accuracy/tolerance` refers: the root of the mean square of the
/// velocity, or of a scalar less its mean. Each has floors, so that no mesh or step chases noise, or a field that is
/// only just beginning. `ranges` are those that the scalars have had so far, if they are known.
Vector error_scales(const Case& settings, const Problem& problem, const FieldVectors& x, double velocity_round_off,
                    const std::vector<Interval>& ranges = {});

} // namespace emapr
