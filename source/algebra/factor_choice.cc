#include <emapr/algebra/factor_choice.h>

#include <algorithm>
#include <limits>
#include <utility>

namespace emapr {
namespace {

/// An iteration with two triangles, in those of a symmetric factor.
constexpr double lu_iteration = 1.2;

} // namespace

void FactorChoice::note_renewal() {
  is_due_ = false;
  excess_ = in_solve_ = fewest_ = age_ = 0;
}

void FactorChoice::restart(bool with_convection) {
  is_due_ = std::exchange(with_convection_, with_convection) != with_convection;
  excess_ = work_ = n_solves_ = 0;
}

void FactorChoice::review_symmetric(int iterations, bool ends_solve, double renewal) {
  constexpr double iterations_when_fresh = 3;
  work_ += iterations;
  // A cycle that did not converge promises another like it.
  excess_ += (ends_solve ? 1 : 2) * iterations / lu_iteration - iterations_when_fresh;
  if (excess_ <= 0)
    restart(false);
  if (excess_ <= reluctance_ * renewal)
    return;
  symmetric_work_per_solve_ = work_ / std::max(n_solves_, 1);
  restart(true);
}

int FactorChoice::patience(double renewal) const {
  constexpr int least = 10;
  return with_convection_ ? std::max(least, fewest_ + static_cast<int>(0.7 * renewal))
                          : std::numeric_limits<int>::max();
}

void FactorChoice::review(int iterations, bool ends_solve, bool is_stale, double renewal) {
  constexpr int fair_trial = 10;
  n_solves_ += ends_solve ? 1 : 0;
  if (!with_convection_)
    return review_symmetric(iterations, ends_solve, renewal);
  work_ += lu_iteration * iterations;
  in_solve_ += iterations;
  // What this solve has wasted is a guess at what the next one, or the rest of this one, would.
  double coming = in_solve_ - fewest_;
  if (ends_solve) {
    fewest_ = fewest_ == 0 ? in_solve_ : std::min(fewest_, in_solve_);
    coming = std::exchange(in_solve_, 0) - fewest_;
    excess_ += coming;
    ++age_;
  }
  const bool is_eager = ends_solve && n_eager_ > 0;
  n_eager_ -= is_eager ? 1 : 0;
  if (!is_eager && (!is_stale || excess_ + (ends_solve ? 1 : 2) * coming <= renewal))
    return;
  // One that did not last for a single solve more is unlikely to next time. A cheap one is not worth the try.
  constexpr double cheap = 70;
  if (!ends_solve && age_ <= 1 && renewal < cheap)
    n_eager_ = 2;
  is_due_ = true;
  work_ += lu_iteration * renewal;
  if (!is_always_whole_ && n_solves_ >= fair_trial && work_ > n_solves_ * symmetric_work_per_solve_) {
    reluctance_ *= 8;
    restart(false);
  }
}

} // namespace emapr
