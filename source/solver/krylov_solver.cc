#include <cmath>
#include <emapr/base/error.h>
#include <emapr/solver/krylov_solver.h>

namespace emapr {
namespace {

void require_finite(double value) {
  if (!std::isfinite(value))
    throw RunError("the solution is no longer finite. Try a smaller 'time/step', and check the size of the forces and "
                   "boundary velocities.");
}

} // namespace

KrylovSolver::Result KrylovSolver::solve(const Goal& goal, Vector& residual, Vector& x) {
  const Timings::Section section(timings_, "linear solver");

  Result result;
  double tolerance = settings_.tolerance;
  BlockNorms size;
  const auto is_small = [&](double factor, const Vector& correction) {
    const BlockNorms change = system_.norms_of_change(correction);
    require_finite(factor * (change.velocity + change.pressure + change.temperature));
    const double pressure_size = std::max(size.pressure, size.velocity * size.velocity);
    return factor * change.velocity <= tolerance * size.velocity + result.floor.velocity &&
           factor * change.temperature <= tolerance * size.temperature + result.floor.temperature &&
           (!goal.tests_pressure || !result.met_tolerance ||
            factor * change.pressure <= tolerance * pressure_size + result.floor.pressure);
  };
  // Measures against x with the correction applied, and keeps that if the correction was the last.
  const auto finish = [&] {
    combine(image_, 1, x, 1, correction_);
    size = system_.norms_of_solution(image_);
    require_finite(size.velocity + size.temperature);
    result.floor = system_.round_off(image_, goal.largest_force);
    if (!is_small(1, correction_))
      return false;
    x.swap(image_);
    return true;
  };

  while (true) {
    preconditioner_.apply(residual, correction_);
    ++result.iterations;
    if (finish()) {
      preconditioner_.review(1, true);
      return result;
    }
    if (result.iterations == 1 && goal.reduction > 0) {
      const double change = system_.norms_of_change(correction_).relative_to(size);
      if (change > settings_.nonlinear_tolerance && goal.reduction * change > tolerance) {
        tolerance = std::max(tolerance, goal.reduction * std::min(change, 1.0));
        result.met_tolerance = false;
      }
    }

    const int n = gmres_.cycle(preconditioner_, is_small, residual, correction_, step_);
    result.iterations += n;
    add_scaled(x, 1, step_);
    const bool has_converged = finish();
    preconditioner_.review(n + 1, has_converged);
    if (has_converged)
      return result;
    system_.multiply(step_, image_);
    add_scaled(residual, -1, image_);
  }
}
} // namespace emapr
