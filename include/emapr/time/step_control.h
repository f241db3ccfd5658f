#pragma once

#include <emapr/time/schedule.h>
#include <emapr/time/step_error.h>

namespace emapr {

class Archive;

/// Chooses the steps: equal ones, or by `max cfl` and `accuracy/tolerance`. The last lands on the end.
class StepControl {
public:
  /// No step is more than this many times the one before. BDF2 is stable up to 1 + √2, and BDF3 up to 1.6.
  double most_growth() const {
    return time_.scheme == TimeScheme::bdf4 ? 1.2 : time_.scheme == TimeScheme::bdf3 ? 1.4 : 2;
  }

  explicit StepControl(const Case& settings);

  bool follows_cfl() const { return time_.max_cfl > 0; }
  bool adapts() const { return follows_cfl() || tolerance_ > 0; }
  /// The step after `last`, which at the start has length 0. `cfl_rate` is the CFL number for a step of length 1.
  Span next(const Span& last, double cfl_rate);
  /// Whether a step that ended with this rate may stand.
  bool accepts(const Span& step, double cfl_rate) const {
    return !follows_cfl() || step.length * cfl_rate <= time_.max_cfl;
  }
  /// The same for its error, which the next steps then follow.
  bool review(const Span& step, const StepError& error);
  /// Whether it lets a step stand only because it is as short as any may be. The start of a run does not count.
  bool has_given_up(const Span& step, const StepError& error) const {
    return error.size > tolerance_ && step.end > time_.step;
  }
  /// The length that the matrices are made for. It stays as it is while the steps are near it.
  double nominal_length(const Span& step);

  /// Saves or restores the length that it aims at.
  void persist(Archive& archive);

private:
  Span equal_step(const Span& last) const;
  double next_landing(double time, double slack) const;

  TimeSettings time_;
  std::vector<double> landing_intervals_;
  /// What the CFL number allows, held while it is nearly right.
  double target_;
  /// The same for the tolerance.
  double tolerance_, accurate_;
  double nominal_ = 0;
  double last_length_ = 0;
  int n_equal_steps_ = 0;
};

/// Of a run with equal steps.
int count_steps(const TimeSettings& time);

} // namespace emapr
