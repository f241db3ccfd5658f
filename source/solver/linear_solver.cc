#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/solver/cost_model.h>
#include <emapr/solver/linear_solver.h>

namespace emapr {
namespace {

void require_finite(double value) {
  if (!std::isfinite(value))
    throw RunError("the solution is no longer finite. Try a smaller 'time/step', and check the size of the forces and "
                   "boundary velocities.");
}

} // namespace

LinearSolver::LinearSolver(const DiscreteProblem& problem, const SolverSettings& settings, Timings& timings)
    : settings_(settings), timings_(timings), system_(problem, settings.assemble_convection), gmres_(system_),
      kind_(settings.preconditioner) {
  if (kind_ == PreconditionerKind::automatic)
    kind_ = choose_preconditioner(problem_size(problem.space, problem.momentum.discretization()), problem.is_steady);
}

void LinearSolver::update(const Weights& weights, double extra_mass) {
  {
    const Timings::Section section(timings_, "assembly");
    if (!system_.update(weights, extra_mass))
      return;
  }
  gmres_.update_norm();
  set_up_preconditioner();
}

void LinearSolver::set_up_preconditioner() {
  const Timings::Section section(timings_, "preconditioner set-up");
  if (!preconditioner_)
    preconditioner_ = kind_ == PreconditionerKind::direct ? make_direct_preconditioner(system_)
                                                          : make_multigrid_preconditioner(system_);
  preconditioner_->update();
}

// Multigrid knows nothing of convection, so at large CFL numbers `auto` turns to the direct preconditioner if it fits.
void LinearSolver::review(int cycle_iterations, int iterations, bool has_converged) {
  constexpr int too_many_for_auto = 400;
  constexpr int too_many = 4000;
  if (!has_converged && iterations >= too_many)
    throw RunError(format("the linear solver did not reach 'solver/tolerance' in %d iterations. Try a smaller "
                          "'time/step'%s.",
                          iterations,
                          kind_ == PreconditionerKind::direct ? "" : ", or 'solver/preconditioner = direct'"));
  if (iterations >= too_many_for_auto && settings_.preconditioner == PreconditionerKind::automatic &&
      kind_ == PreconditionerKind::multigrid &&
      direct_fits(problem_size(system_.space(), system_.problem().momentum.discretization()))) {
    kind_ = PreconditionerKind::direct;
    preconditioner_.reset();
    set_up_preconditioner();
    return;
  }
  const Timings::Section section(timings_, "preconditioner set-up");
  preconditioner_->review(cycle_iterations, has_converged);
}

LinearSolver::Result LinearSolver::solve(const Goal& goal, Vector& residual, Vector& x) {
  const Timings::Section section(timings_, "linear solver");
  const Space& space = system_.space();
  Result result;
  double tolerance = settings_.tolerance;
  BlockNorms size;
  const auto is_small = [&](double factor, const Vector& correction) {
    const BlockNorms change = block_norms(space, correction);
    require_finite(factor * (change.velocity + change.pressure));
    const double pressure_size = std::max(size.pressure, size.velocity * size.velocity);
    return factor * change.velocity <= tolerance * size.velocity + result.floor.velocity &&
           (!goal.tests_pressure || !result.met_tolerance ||
            factor * change.pressure <= tolerance * pressure_size + result.floor.pressure);
  };
  // Measures against x with the correction applied, and keeps that if the correction was the last.
  const auto finish = [&] {
    combine(image_, 1, x, 1, correction_);
    size = block_norms(space, image_);
    require_finite(size.velocity);
    result.floor = round_off(system_, image_, goal.largest_force);
    if (!is_small(1, correction_))
      return false;
    x.swap(image_);
    return true;
  };

  while (true) {
    preconditioner_->apply(residual, correction_);
    ++result.iterations;
    if (finish()) {
      review(1, result.iterations, true);
      return result;
    }
    if (result.iterations == 1 && goal.reduction > 0) {
      const double change = block_norms(space, correction_).velocity / size.velocity;
      if (change > settings_.nonlinear_tolerance && goal.reduction * change > tolerance) {
        tolerance = std::max(tolerance, goal.reduction * std::min(change, 1.0));
        result.met_tolerance = false;
      }
    }

    const int n = gmres_.cycle(*preconditioner_, is_small, residual, correction_, step_);
    result.iterations += n;
    add_scaled(x, 1, step_);
    const bool has_converged = finish();
    review(n + 1, result.iterations, has_converged);
    if (has_converged)
      return result;
    system_.multiply(step_, image_);
    add_scaled(residual, -1, image_);
  }
}

} // namespace emapr
