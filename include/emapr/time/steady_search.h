#pragma once

#include <emapr/input/case.h>

#include <limits>

namespace emapr {

class Archive;

/// Decides how to look for a steady flow, from the relative changes of the iterations so far.
///
/// It tries Picard's method, then Newton's. If they fail, it follows the solution from a lower Reynolds number. If that
/// ends at a fold, it lets the flow settle in ever longer steps of pseudo-time.
class SteadySearch {
public:
  enum class Verdict {
    go_on,
    /// The iterate is one to come back to.
    keep,
    /// Go back to the last one that was kept.
    return_to_kept,
    solved,
    give_up
  };

  /// `extrapolated` leaves the choice of the method free.
  explicit SteadySearch(Linearization wish) : wish_(wish) {}

  Linearization method() const;
  /// Of the case's Reynolds number.
  double fraction() const { return fraction_; }
  /// The inverse of the pseudo-time step, in units of the flow's own rate; 0 for none.
  double damping() const { return damping_; }
  /// The highest fraction that has been solved.
  double reached() const { return reached_; }

  /// For a first iterate that may be near the solution: Newton's method gets a try before Picard's.
  void start_close() { is_close_ = is_on_trial_ = true; }

  /// An iteration that broke down has an infinite change.
  Verdict review(double change, bool has_converged);

  /// The next change may be larger than the last, since the iteration has been altered.
  void forget_changes() {
    n_in_attempt_ = 0;
    last_change_ = std::numeric_limits<double>::infinity();
  }

  void persist(Archive& archive);

private:
  bool is_failing(double change) const;
  Verdict raise_fraction();
  Verdict lower_fraction();
  Verdict settle(double change, bool has_converged);
  void begin_attempt();

  Linearization wish_;
  double fraction_ = 1;
  double reached_ = 0;
  double ratio_ = 2;
  double damping_ = 0;
  bool is_settling_ = false;
  bool is_close_ = false, is_on_trial_ = false;
  double last_change_ = std::numeric_limits<double>::infinity();
  double last_rate_ = 0;
  int n_in_attempt_ = 0;
  int n_in_all_ = 0;
};

} // namespace emapr
