#include <emapr/checkpoint/archive.h>
#include <emapr/time/steady_search.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace emapr {
namespace {

/// Below this change Newton's method takes over, and below the next a lower Reynolds number has served its purpose.
constexpr double close_for_newton = 0.1;
constexpr double close_for_continuing = 0.02;
constexpr double first_damping = 4;

} // namespace

Linearization SteadySearch::method() const {
  if (wish_ != Linearization::extrapolated)
    return wish_;
  return is_close_ ? Linearization::newton : Linearization::picard;
}

void SteadySearch::begin_attempt() {
  forget_changes();
  is_close_ = reached_ > 0 || is_settling_;
}

bool SteadySearch::is_failing(double change) const {
  if (!std::isfinite(change))
    return true;
  if (wish_ == Linearization::picard)
    return n_in_attempt_ > 10 && (change > close_for_newton || n_in_attempt_ > 500);
  if (method() == Linearization::picard)
    return n_in_attempt_ >= 8 || (n_in_attempt_ >= 3 && change > 0.8);
  // At a kink, as in the stabilization's weights, the last digits may come slowly.
  return n_in_attempt_ >= (change < 1e-4 ? 100 : 25) || (change > last_change_ && change > close_for_continuing);
}

SteadySearch::Verdict SteadySearch::raise_fraction() {
  if (reached_ > 0 && n_in_attempt_ <= 3)
    ratio_ = std::pow(ratio_, n_in_attempt_ <= 2 ? 1.5 : 1.2);
  reached_ = fraction_;
  fraction_ = fraction_ * ratio_ > 0.95 ? 1 : fraction_ * ratio_;
  begin_attempt();
  return Verdict::keep;
}

SteadySearch::Verdict SteadySearch::lower_fraction() {
  if (reached_ > 0)
    ratio_ = std::sqrt(fraction_ / reached_);
  fraction_ = reached_ > 0 ? reached_ * ratio_ : fraction_ / 4;
  if (ratio_ < 1.03 || fraction_ < 1e-8 || n_in_all_ > 120) {
    is_settling_ = true;
    fraction_ = 1;
    damping_ = first_damping;
    n_in_all_ = 0;
  }
  begin_attempt();
  return Verdict::return_to_kept;
}

// The step grows as the rate of change falls, and in the end is infinite.
SteadySearch::Verdict SteadySearch::settle(double change, bool has_converged) {
  constexpr double least_damping = 1e-3;
  if (has_converged && damping_ == 0)
    return Verdict::solved;
  if (n_in_all_ > 150)
    return Verdict::give_up;
  if (!(change < 0.3)) {
    damping_ = std::max(4 * damping_, 10 * least_damping);
    return Verdict::return_to_kept;
  }
  const double rate = damping_ * change;
  damping_ *=
      std::clamp(last_rate_ > 0 ? 0.8 * rate / last_rate_ : 1, change < 0.01 ? 0.1 : 0.5, change < 0.05 ? 0.8 : 2);
  damping_ = damping_ < least_damping ? 0 : damping_;
  last_rate_ = rate;
  return Verdict::keep;
}

SteadySearch::Verdict SteadySearch::review(double change, bool has_converged) {
  ++n_in_all_;
  ++n_in_attempt_;
  if (is_settling_)
    return settle(change, has_converged);
  if (has_converged && fraction_ == 1)
    return Verdict::solved;
  if (fraction_ < 1 && (has_converged || change < close_for_continuing))
    return raise_fraction();
  if (!is_close_ && change < close_for_newton && wish_ == Linearization::extrapolated) {
    is_close_ = true;
    return Verdict::go_on;
  }
  if (is_failing(change) && std::exchange(is_on_trial_, false)) {
    begin_attempt();
    return Verdict::return_to_kept;
  }
  if (is_failing(change))
    return lower_fraction();
  if (method() == Linearization::newton)
    last_change_ = change;
  return Verdict::go_on;
}

void SteadySearch::persist(Archive& archive) {
  archive.number("search/fraction", fraction_);
  archive.number("search/reached", reached_);
  archive.number("search/ratio", ratio_);
  archive.number("search/damping", damping_);
  archive.number("search/is settling", is_settling_);
  archive.number("search/is close", is_close_);
  archive.optional_number("search/is on trial", is_on_trial_);
  archive.number("search/last change", last_change_);
  archive.number("search/last rate", last_rate_);
  archive.number("search/iterations in attempt", n_in_attempt_);
  archive.number("search/iterations in all", n_in_all_);
}

} // namespace emapr
