#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/solver/nonlinear.h>

namespace emapr {
Improvement correct(KrylovSolver& solver, const KrylovSolver::Goal& goal, const Improvement& previous, Vector& residual,
                    Vector& x) {
  Vector difference = x;
  const KrylovSolver::Result result = solver.solve(goal, residual, x);
  add_scaled(difference, -1, x);
  const BlockNorms change = solver.system().norms_of_change(difference);
  const BlockNorms size = solver.system().norms_of_solution(x);

  // Round-off is only estimated, so a change not far above it counts too, once it no longer falls.
  const auto is_small = [&](double BlockNorms::*block) {
    const double floor =
        (result.floor.*block + 1e-16 * size.*block) * (change.*block > 0.5 * previous.change.*block ? 1e4 : 1);
    return change.*block <= floor ||
           (result.met_tolerance && change.*block <= solver.settings().nonlinear_tolerance * size.*block);
  };
  return {result.iterations, change, size, is_small(&BlockNorms::velocity) && is_small(&BlockNorms::temperature)};
}

int converge(Linearization method, const std::function<Improvement(const Improvement&)>& improve) {
  const int limit = method == Linearization::newton ? 30 : 200;
  int iterations = 0;
  Improvement last;
  for (int count = 0; count < limit; ++count) {
    last = improve(last);
    iterations += last.iterations;
    if (last.has_converged)
      return iterations;
  }
  throw RunError(format("the '%s' iteration did not reach 'solver/nonlinear tolerance' in %d iterations. Try a smaller "
                        "'time/step', or 'time/convection = extrapolated'.",
                        to_string(method).c_str(), limit));
}
} // namespace emapr
