#pragma once

#include <emapr/analysis/steady_equations.h>

namespace emapr {

/// Estimates of how quickly the modes of a steady flow can change.
struct FlowRates {
  /// The angular frequency to expect of the leading ones.
  double typical;
  /// That beyond which the flow has no means to make one grow.
  double highest;
};

/// Collective. From the shear, the diffusion, the buoyancy, the rotation and the reactions.
FlowRates flow_rates(const SteadyEquations& equations, const PhysicalProperties& physics);

} // namespace emapr
