#pragma once

#include <emapr/time/problem.h>
#include <emapr/time/schemes.h>

namespace emapr {

/// The relative error that steps like this one leave in the time that the flow takes to change, or to change a few
/// times once it has run for long.
struct StepError {
  double size = 0;
  /// It goes with this power of the step.
  int order = 1;
  /// Whether the step has made most of a field. Its relative error then hardly depends on the step.
  bool starts_field = false;
};

/// Collective. From how far the new fields are from the extrapolation of the earlier levels, against their scales.
StepError estimate_step_error(TimeScheme scheme, const StepLengths& lengths, double time, const Problem& problem,
                              const std::array<FieldVectors, most_levels>& levels, const FieldVectors& next,
                              const Vector& scales);

} // namespace emapr
