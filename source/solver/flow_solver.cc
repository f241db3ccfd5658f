#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/solver/flow_solver.h>

#include <limits>

namespace emapr {

FlowSolver::FlowSolver(const Space& space, const BoundaryConditions& boundary, const Discretization& discretization,
                       const SolverSettings& settings, Timings& timings, bool is_steady)
    : space_(space), nonlinear_tolerance_(settings.nonlinear_tolerance), timings_(timings),
      momentum_(space, discretization, boundary),
      linear_({space, boundary.constraints(), momentum_, is_steady}, settings, timings) {}

bool FlowSolver::uses_newton(const FlowEquation& equation) const {
  return equation.linearization == Linearization::newton ||
         (equation.linearization == Linearization::extrapolated &&
          extrapolates_by_newton(momentum_.discretization().formulation));
}

void FlowSolver::blend(const FlowEquation& equation, const Vector& x) {
  const auto mix = [&](Vector& result, double a, double b, const Vector* other) {
    combine(result, a, x, other != nullptr ? b : 0, other != nullptr ? *other : x);
  };
  mix(rate_, equation.sigma, 1, equation.history);
  mix(w_, equation.theta, 1 - equation.theta, equation.old);
}

// Newton's c(a, w) + c(w, a) − c(a, a) is the derivative at a, applied to w − a/2.
Momentum::Equation FlowSolver::terms(const FlowEquation& equation) {
  const Vector* convected = equation.extrapolated != nullptr ? &w_ : nullptr;
  if (convected != nullptr && uses_newton(equation)) {
    combine(convected_, 1, w_, -0.5, a_);
    convected = &convected_;
  }
  return {equation.load, equation.sigma != 0 ? &rate_ : nullptr, equation.viscosity, w_, convected};
}

LinearSolver::Result FlowSolver::linear_step(const FlowEquation& equation, Vector& x, bool tests_pressure) {
  const Timings::Section section(timings_, "residual");
  const bool convects = equation.extrapolated != nullptr;
  const bool is_nonlinear = equation.linearization != Linearization::extrapolated;
  blend(equation, x);
  if (convects) {
    a_ = is_nonlinear ? w_ : *equation.extrapolated;
    momentum_.linearize_at(a_, uses_newton(equation));
  }
  const double nominal = equation.nominal_sigma.value_or(equation.sigma);
  linear_.update({nominal, equation.theta * equation.viscosity, convects ? equation.theta : 0},
                 equation.sigma - nominal);

  residual_.assign(x.size(), 0);
  momentum_.add_residual(terms(equation), residual_);
  linear_.system().complete_residual(x, residual_);
  const double reduction = !is_nonlinear ? 0 : uses_newton(equation) ? 1e-3 : 1e-2;
  return linear_.solve({tests_pressure, equation.load.magnitude(), reduction}, residual_, x);
}

FlowSolver::Improvement FlowSolver::improve(const FlowEquation& equation, Vector& x, bool tests_pressure,
                                            const Improvement& previous) {
  change_ = x;
  const LinearSolver::Result result = linear_step(equation, x, tests_pressure);
  add_scaled(change_, -1, x);
  const double change = block_norms(space_, change_).velocity;
  const double size = block_norms(space_, x).velocity;
  // Round-off is only estimated, so a change not far above it counts too, once it no longer falls.
  const double floor = (result.floor.velocity + 1e-16 * size) * (change > 0.5 * previous.change ? 1e4 : 1);
  return {result.iterations, change, size,
          change <= floor || (result.met_tolerance && change <= nonlinear_tolerance_ * size)};
}

int FlowSolver::solve(const FlowEquation& equation, Vector& x, bool tests_pressure) {
  if (equation.linearization == Linearization::extrapolated)
    return linear_step(equation, x, tests_pressure).iterations;
  const int limit = equation.linearization == Linearization::newton ? 30 : 200;
  int iterations = 0;
  Improvement last;
  for (int count = 0; count < limit; ++count) {
    last = improve(equation, x, tests_pressure, last);
    iterations += last.iterations;
    if (last.has_converged)
      return iterations;
  }
  throw RunError(format("the '%s' iteration did not reach 'solver/nonlinear tolerance' in %d iterations. Try a smaller "
                        "'time/step', or 'time/convection = extrapolated'.",
                        to_string(equation.linearization).c_str(), limit));
}

void FlowSolver::react(const FlowEquation& equation, const Vector& x, const Reactions& reactions, PressureNeed need,
                       Reaction& result) {
  result.extent = need;
  if (need == PressureNeed::none)
    return;
  const Timings::Section section(timings_, "pressure and forces");
  blend(equation, x);
  reactions.evaluate(momentum_, terms(equation), x, need, result);
}

} // namespace emapr
