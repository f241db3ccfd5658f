#include <emapr/time/step_control.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>

namespace emapr {
namespace {

int steps_across(double distance, double length) {
  return static_cast<int>(std::clamp(std::ceil((distance - Span{0, length}.slack()) / length), 1.0, 2e9));
}

} // namespace

int count_steps(const TimeSettings& time) {
  return steps_across(time.end, time.step);
}

StepControl::StepControl(const Case& settings)
    : time_(settings.time), target_(time_.step), tolerance_(settings.accuracy.tolerance), accurate_(time_.step) {
  const OutputSettings& output = settings.output;
  if (output.field_interval && !output.has_default_field_interval)
    landing_intervals_.push_back(*output.field_interval);
  if (output.statistics_interval > 0)
    landing_intervals_.push_back(output.statistics_interval);
}

// Times are multiples of the step where they can be, so that round-off does not add up.
Span StepControl::equal_step(const Span& last) const {
  Span step{last.end + time_.step, time_.step};
  if (const double multiple = std::round(step.end / time_.step) * time_.step;
      std::abs(multiple - step.end) <= step.slack())
    step.end = multiple;
  if (step.end < time_.end - step.slack())
    return step;
  return {time_.end, std::abs(step.end - time_.end) < 1e-14 * time_.end ? time_.step : time_.end - last.end};
}

double StepControl::next_landing(double time, double slack) const {
  double landing = time_.end;
  for (const double interval : landing_intervals_)
    if (const double multiple = (std::floor((time + slack) / interval) + 1) * interval; multiple < landing - slack)
      landing = multiple;
  return landing;
}

Span StepControl::next(const Span& last, double cfl_rate) {
  if (!adapts())
    return equal_step(last);
  if (const double share = target_ * cfl_rate / time_.max_cfl; follows_cfl() && (share < 0.8 || share > 0.98))
    target_ = std::min(time_.step, 0.9 * time_.max_cfl / cfl_rate);
  if (!(target_ > 1e-12 * time_.end))
    throw RunError(format("'time/max cfl' asks for a step of %.3g, which would never reach the end. Check the size of "
                          "the forces and velocities, and look for tiny cells.",
                          target_));

  // Equal steps up to the next output leave no short one before it.
  const double allowed = std::min(target_, accurate_);
  const double longest = last.length > 0 ? std::min(allowed, most_growth() * last.length) : allowed;
  const double landing = next_landing(last.end, last.slack());
  const int n = steps_across(landing - last.end, longest);
  double length = (landing - last.end) / n;
  if (std::abs(length - last.length) < 1e-14 * landing)
    length = last.length;
  return {n == 1 ? landing : last.end + length, length};
}

// Across a jump in the data no step is short enough, so there is a least one.
bool StepControl::review(const Span& step, const StepError& error) {
  constexpr double aim = 0.3;
  const double shortest = std::min(time_.step, time_.end) * (error.starts_field ? 1e-2 : 1e-4);
  const double ratio = error.size / tolerance_;
  const double best = step.length * std::clamp(std::pow(aim / ratio, 1.0 / error.order), 0.1, 4.0);
  if (ratio > 0.5 || best > 1.2 * accurate_ || best > time_.step)
    accurate_ = std::clamp(best, shortest, time_.step);
  return ratio <= 1 || step.length <= 1.01 * shortest;
}

double StepControl::nominal_length(const Span& step) {
  // A mismatch of this size costs an iteration or two a step; after this many, new matrices are the cheaper.
  constexpr double most_mismatch = 1.4;
  constexpr int patience = 50;
  n_equal_steps_ = step.length == std::exchange(last_length_, step.length) ? n_equal_steps_ + 1 : 0;
  if (std::max(step.length, nominal_) > most_mismatch * std::min(step.length, nominal_) || n_equal_steps_ == patience)
    nominal_ = step.length;
  return nominal_;
}

// The nominal length belongs to the matrices, which a resumed run makes anew.
void StepControl::persist(Archive& archive) {
  archive.number("time/target step", target_);
  target_ = follows_cfl() ? std::min(target_, time_.step) : time_.step;
  if (tolerance_ > 0)
    archive.optional_number("time/accurate step", accurate_);
  accurate_ = std::min(accurate_, time_.step);
}

} // namespace emapr
