#pragma once

#include <emapr/space/space.h>

namespace emapr {

/// Adds factor · |u*|², projected onto the pressure space, to all pressure coefficients. Returns its mean.
double add_kinetic_pressure(const Space& space, double factor, const Vector& velocity, Vector& pressure);

} // namespace emapr
