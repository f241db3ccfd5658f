#pragma once

#include <emapr/space/space.h>

namespace emapr {

/// Adds factor · |u*|², projected onto the pressure space and less its mean, to all pressure coefficients.
void add_kinetic_pressure(const Space& space, double factor, const Vector& velocity, Vector& pressure);

} // namespace emapr
