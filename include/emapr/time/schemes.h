#pragma once

#include <emapr/input/case.h>

namespace emapr {

/// One step from uⁿ and uⁿ⁻¹ to uⁿ⁺¹.
struct StepCoefficients {
  /// Of uⁿ⁺¹, uⁿ and uⁿ⁻¹ in the time derivative.
  std::array<double, 3> derivative;
  /// The other terms are taken at θ uⁿ⁺¹ + (1 − θ) uⁿ, and at tⁿ + θ Δt.
  double theta;
  /// The extrapolated velocity is uⁿ + lead (uⁿ − uⁿ⁻¹).
  double lead;
  /// The pressure at tⁿ⁺¹ is p + pressure_lead (p − the last step's p).
  double pressure_lead;
};

/// `previous_step` is 0 in the first step.
StepCoefficients step_coefficients(TimeScheme scheme, double step, double previous_step);

} // namespace emapr
