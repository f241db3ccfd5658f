#include <emapr/time/projection.h>

#include <emapr/forms/formulation.h>
#include <emapr/forms/term_list.h>

namespace emapr {
namespace {

Discretization with_alpha(Discretization discretization, double alpha) {
  if (discretization.reconstructs())
    discretization.formulation = Formulation::emapr;
  discretization.alpha = alpha;
  return discretization;
}

} // namespace

Step projection_step(const Term& load, double largest_force, const FieldStep& mass, double diffusion, double factor) {
  Step step{{mass}, diffusion, factor};
  step.load = &load;
  step.largest_force = factor * largest_force;
  return step;
}

Projector::Projector(const Case& settings, const Problem& problem, double alpha, const Weights& weights,
                     Timings& timings)
    : discretization(with_alpha(settings.discretization, alpha)),
      equations(problem.space, problem.boundary.closed_pieces(),
                {{"velocity", problem.space, problem.boundary.constraints(), 1}},
                {make_mass(problem.space, mass_parts(discretization)), make_viscous(problem.space, 1)}),
      solver(equations, discretization, settings.solver, false, timings, {weights}) {}

} // namespace emapr
