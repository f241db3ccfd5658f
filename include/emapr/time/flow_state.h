#pragma once

#include <emapr/base/vector.h>

#include <optional>

namespace emapr {

/// The solution after a step.
struct FlowState {
  int step = 0;
  double time = 0;
  /// Of the step just taken; at step 0, of the first.
  double step_length = 0;
  /// Linear ones, in that step.
  int iterations = 0;
  /// In the layout of Space. Its mean pressures belong to the solver.
  Vector velocity;
  /// All coefficients, cell by cell, at `time`; none at step 0, or where nobody asked for them.
  std::optional<Vector> pressure;
};

} // namespace emapr
