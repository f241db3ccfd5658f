#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/solver/flow_solver.h>

#include <limits>

namespace emapr {

FlowSolver::FlowSolver(const Space& space, const Constraints& constraints, const Discretization& discretization,
                       const SolverSettings& settings, Timings& timings)
    : space_(space), nonlinear_tolerance_(settings.nonlinear_tolerance), timings_(timings),
      momentum_(space, discretization), linear_({space, constraints, momentum_}, settings, timings) {}

Momentum::Equation FlowSolver::terms_at(const FlowEquation& equation, const Vector& x) {
  const auto blend = [&](Vector& result, double a, double b, const Vector* other) {
    combine(result, a, x, other != nullptr ? b : 0, other != nullptr ? *other : x);
  };
  blend(rate_, equation.sigma, 1, equation.history);
  blend(w_, equation.theta, 1 - equation.theta, equation.old);
  return {equation.load, equation.sigma != 0 ? &rate_ : nullptr, equation.viscosity, equation.extrapolated != nullptr,
          w_};
}

LinearSolver::Result FlowSolver::linear_step(const FlowEquation& equation, Vector& x, bool tests_pressure) {
  const Timings::Section section(timings_, "residual");
  const Momentum::Equation terms = terms_at(equation, x);
  const bool is_nonlinear = equation.linearization != Linearization::extrapolated;
  const bool is_newton = equation.linearization == Linearization::newton;
  if (terms.convects)
    momentum_.linearize_at(is_nonlinear ? w_ : *equation.extrapolated, is_newton);
  linear_.update({equation.sigma, equation.theta * equation.viscosity, terms.convects ? equation.theta : 0});

  residual_.assign(x.size(), 0);
  momentum_.add_residual(terms, residual_);
  linear_.system().complete_residual(x, residual_);
  const double reduction = is_newton ? 1e-3 : is_nonlinear ? 1e-2 : 0;
  return linear_.solve({tests_pressure, equation.load.magnitude(), reduction}, residual_, x);
}

int FlowSolver::iterate(const FlowEquation& equation, Vector& x, bool tests_pressure) {
  const int limit = equation.linearization == Linearization::newton ? 30 : 200;
  int iterations = 0;
  double previous = std::numeric_limits<double>::infinity();
  for (int count = 0; count < limit; ++count) {
    change_ = x;
    const LinearSolver::Result result = linear_step(equation, x, tests_pressure);
    iterations += result.iterations;
    add_scaled(change_, -1, x);
    const double change = block_norms(space_, change_).velocity;
    const double size = block_norms(space_, x).velocity;
    // Round-off is only estimated, so a change not far above it counts too, once it no longer falls.
    const double floor = (result.floor.velocity + 1e-16 * size) * (change > 0.5 * previous ? 1e4 : 1);
    if (change <= floor || (result.met_tolerance && change <= nonlinear_tolerance_ * size))
      return iterations;
    previous = change;
  }
  throw RunError(format("the '%s' iteration did not reach 'solver/nonlinear tolerance' in %d iterations. Try a smaller "
                        "'time/step', or 'time/convection = extrapolated'.",
                        to_string(equation.linearization).c_str(), limit));
}

int FlowSolver::solve(const FlowEquation& equation, Vector& x, Vector* pressure) {
  const bool tests_pressure = pressure != nullptr;
  const int iterations = equation.linearization == Linearization::extrapolated
                             ? linear_step(equation, x, tests_pressure).iterations
                             : iterate(equation, x, tests_pressure);
  if (pressure != nullptr) {
    const Timings::Section section(timings_, "residual");
    *pressure = momentum_.full_pressure(terms_at(equation, x), x);
  }
  return iterations;
}

} // namespace emapr
