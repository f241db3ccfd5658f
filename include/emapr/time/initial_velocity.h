#pragma once

#include <emapr/base/timer.h>
#include <emapr/forms/load.h>
#include <emapr/space/boundary_conditions.h>

namespace emapr {

/// The right-hand side of the initial projection. Throws an InputError if the initial velocity is not finite.
Load initial_load(const InitialConditions& initial, const Space& space);

/// Projects onto the discretely divergence-free functions that have the boundary values of t = 0. With
/// `unknowns`, it projects that velocity instead of the load's.
Vector initial_velocity(const Case& settings, const Space& space, const Load& load,
                        const std::optional<Vector>& unknowns, BoundaryConditions& boundary, Timings& timings);

} // namespace emapr
