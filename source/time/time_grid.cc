#include <emapr/time/time_grid.h>

#include <algorithm>

namespace emapr {
namespace {

/// This fraction of a step is round-off, or the digits that a user left out.
constexpr double slack = 1e-6;

} // namespace

TimeGrid::TimeGrid(const TimeSettings& settings)
    : step_(settings.step), end_(settings.end),
      n_steps_(std::max(1, static_cast<int>(std::ceil(end_ / step_ - slack)))),
      last_step_(end_ - (n_steps_ - 1) * step_) {
  // An equal step keeps its matrices.
  if (std::abs(last_step_ - step_) < 1e-14 * end_)
    last_step_ = step_;
}

bool TimeGrid::is_due(int step, double interval) const {
  if (step == 0 || step >= n_steps_ || interval <= step_)
    return true;
  const auto multiples = [&](int n) { return std::floor((time(n) + slack * step_) / interval); };
  return multiples(step) > multiples(step - 1);
}

} // namespace emapr
