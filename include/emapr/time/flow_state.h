#pragma once

#include <emapr/base/vector.h>
#include <emapr/forms/reactions.h>

#include <optional>

namespace emapr {

/// The solution after a step.
struct FlowState {
  int step = 0;
  double time = 0;
  /// Of the step just taken; at step 0, of the first. A steady run has 0, and counts its iterations as steps.
  double step_length = 0;
  /// Linear ones, in that step.
  int iterations = 0;
  /// In the layout of Space. Its mean pressures belong to the solver.
  Vector velocity;
  /// As [cell][node]. Empty without heat.
  Vector temperature;
  /// Outward, for each boundary, at `time`. Empty without heat, and at step 0.
  Vector heat_fluxes;

  /// At `time`. None at step 0, or where nobody asked for it.
  Reaction reaction;
  /// The CFL number for a step of length 1, if the stepper needed it.
  std::optional<double> cfl_rate;
};

} // namespace emapr
