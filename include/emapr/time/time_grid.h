#pragma once

#include <emapr/input/case.h>

namespace emapr {

/// Equal steps from 0, of which the last lands on the end.
class TimeGrid {
public:
  explicit TimeGrid(const TimeSettings& settings);

  int n_steps() const { return n_steps_; }
  double time(int step) const { return step >= n_steps_ ? end_ : step * step_; }
  /// Of the step that ends at time(step).
  double length(int step) const { return step >= n_steps_ ? last_step_ : step_; }

  /// Whether output at this interval is due: at step 0, at the last, and at the first step to reach each multiple.
  bool is_due(int step, double interval) const;

private:
  double step_, end_;
  int n_steps_;
  double last_step_;
};

} // namespace emapr
