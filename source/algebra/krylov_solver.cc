#include <emapr/algebra/krylov_solver.h>
#include <emapr/base/error.h>

#include <cmath>
#include <limits>
#include <numeric>

namespace emapr {
namespace {

void require_finite(double factor, const BlockNorms& norms) {
  if (!std::isfinite(factor * std::accumulate(norms.fields.begin(), norms.fields.end(), norms.multiplier)))
    throw RunError("the solution is no longer finite. Try a smaller 'time/step', and check the size of the forces and "
                   "boundary velocities.");
}

} // namespace

/// When one solve may stop. It fills in the solve's result as it goes.
class KrylovSolver::StoppingRule {
public:
  // Errors of the linear solves as large as the nonlinear tolerance would keep the iteration hovering above it.
  StoppingRule(const LinearSystem& system, const Tolerances& tolerances, const Goal& goal)
      : system_(system), tolerances_(tolerances), goal_(goal),
        tolerance_(goal.share *
                   (goal.reduction > 0 ? std::min(tolerances.linear, tolerances.nonlinear / 4) : tolerances.linear)) {}

  /// From now on corrections are measured against this solution.
  void compare_with(const Vector& x) {
    result.size = system_.norms_of_solution(x);
    require_finite(1, result.size);
    result.floor = system_.round_off(x);
  }

  /// Far from a nonlinear solution, a solve need only reduce its first correction.
  void relax(const Vector& first_correction) {
    const double change = system_.norms_of_change(first_correction).relative_to(result.size);
    // Even an exact step of Newton's leaves about the square of the change.
    const double reduction = std::max(goal_.reduction, std::min(0.2 * change, 0.03));
    if (change > tolerances_.nonlinear && reduction * change > tolerance_) {
      tolerance_ = std::max(tolerance_, reduction * std::min(change, 1.0));
      result.met_tolerance = false;
    }
  }

  void limit_residual(double norm) { largest_residual_ = norm; }

  bool accepts_residual(double norm) const { return !result.met_tolerance || norm <= largest_residual_; }

  bool accepts(double factor, const BlockNorms& change) const {
    require_finite(factor, change);
    for (std::size_t field = 0; field < change.fields.size(); ++field)
      if (factor * change[field] > tolerance_ * result.size[field] + result.floor[field])
        return false;
    return !goal_.tests_multiplier || !result.met_tolerance ||
           factor * change.multiplier <= tolerance_ * result.size.multiplier + result.floor.multiplier;
  }

  Result result;

private:
  const LinearSystem& system_;
  const Tolerances& tolerances_;
  const Goal& goal_;
  double tolerance_;
  double largest_residual_ = std::numeric_limits<double>::infinity();
};

void KrylovSolver::judge_first_correction(const Vector& first_solution, const BlockNorms& first_change,
                                          const Vector& x) {
  combine(image_, 1, x, -1, first_solution);
  judged_change_ = first_change;
  judged_error_ = system_.norms_of_change(image_);
  n_trusted_solves_ = first_change[0] > 0 && first_change.multiplier > 0 ? 30 : 0;
}

// The penalty turns a change of the multiplier into an error of the field, so the larger growth counts for both.
BlockNorms KrylovSolver::likely_error(const BlockNorms& change, double margin) const {
  const double growth =
      margin * std::max(change.relative_to(judged_change_), change.multiplier / judged_change_.multiplier);
  BlockNorms error = judged_error_;
  scale(error.fields, growth);
  error.multiplier *= growth;
  return error;
}

void KrylovSolver::iterate(const Goal& goal, StoppingRule& rule, Vector& residual, Vector& x) {
  double residual_norm = goal.tests_residual ? gmres_.norm(residual) : 0;
  if (goal.tests_residual)
    rule.limit_residual(1e-3 * residual_norm);
  // The last correction is applied too, so only its own error is left. That may be about the tolerance.
  const auto accepts = [&](double factor, const Vector& correction) {
    const BlockNorms change = system_.norms_of_change(correction);
    return rule.accepts(factor, change) ||
           (goal.is_repeated && n_trusted_solves_ > 0 && rule.accepts(factor, likely_error(change, 0.3)));
  };
  const auto is_small = [&](double norm, const Vector& unit_correction) {
    residual_norm = norm;
    return accepts(norm, unit_correction) && rule.accepts_residual(norm);
  };
  // Measures against x with the correction applied, and keeps that if the correction was the last.
  const auto finish = [&] {
    combine(image_, 1, x, 1, correction_);
    rule.compare_with(image_);
    if (!accepts(1, correction_) || !rule.accepts_residual(residual_norm))
      return false;
    x.swap(image_);
    return true;
  };

  const bool is_exact = preconditioner_.is_exact() || goal.is_repeated;
  int& iterations = rule.result.iterations;
  BlockNorms first_change;
  while (true) {
    preconditioner_.apply(residual, correction_);
    ++iterations;
    if (finish())
      return preconditioner_.review(1, true);
    // An exact factor leaves only a small share of its correction wrong, and a second one would only confirm that.
    if (iterations == 1 && is_exact) {
      first_change = system_.norms_of_change(correction_);
      if (n_trusted_solves_ > 0 && rule.accepts(1, likely_error(first_change, 10))) {
        --n_trusted_solves_;
        x.swap(image_);
        return preconditioner_.review(1, true);
      }
      first_solution_.swap(image_);
    }
    if (iterations == 1 && goal.reduction > 0)
      rule.relax(correction_);

    const int n = gmres_.cycle(preconditioner_, is_small, residual, correction_, step_);
    iterations += n;
    add_scaled(x, 1, step_);
    const bool has_converged = finish();
    preconditioner_.review(n + 1, has_converged);
    if (has_converged && is_exact)
      judge_first_correction(first_solution_, first_change, x);
    if (has_converged)
      return;
    system_.multiply(step_, image_);
    add_scaled(residual, -1, image_);
  }
}

// The floor sees only what noise does to its own cell. Where diffusion rules, the whole domain adds to that.
KrylovSolver::Result KrylovSolver::solve(const Goal& goal, Vector& residual, Vector& x) {
  StoppingRule rule(system_, tolerances_, goal);
  iterate(goal, rule, residual, x);

  Result& result = rule.result;
  constexpr double likely_amplification = 1e3;
  const bool is_noisy = goal.is_solution && result.met_tolerance &&
                        likely_amplification * result.floor.relative_to(result.size) > tolerances_.linear;
  n_noisy_solves_ += is_noisy ? 1 : 0;
  // The ratio changes slowly, so it is measured at the first, second, fourth… of these solves.
  const bool measures = is_noisy && (n_noisy_solves_ & (n_noisy_solves_ - 1)) == 0;
  const BlockNorms measured = measures ? measure_round_off(x) : BlockNorms();
  result.round_off = result.floor;
  amplification_.resize(result.floor.fields.size(), 1);
  for (std::size_t field = 0; field < amplification_.size(); ++field) {
    if (measures && result.floor[field] > 0)
      amplification_[field] = std::max(1.0, measured[field] / result.floor[field]);
    result.round_off.fields[field] *= amplification_[field];
  }
  return result;
}

// One cycle of GMRES is enough for the order of magnitude.
BlockNorms KrylovSolver::measure_round_off(const Vector& x) {
  const Vector noise = system_.residual_noise(x);
  const double norm = gmres_.norm(noise);
  if (!(norm > 0))
    return {};
  preconditioner_.apply(noise, correction_);
  gmres_.cycle(
      preconditioner_, [&](double left, const Vector& /*correction*/) { return left < 1e-2 * norm; }, noise,
      correction_, step_);
  return system_.norms_of_change(step_);
}

} // namespace emapr
