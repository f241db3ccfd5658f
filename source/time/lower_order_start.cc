#include <emapr/base/error.h>
#include <emapr/space/lowest_order.h>
#include <emapr/time/lower_order_start.h>
#include <emapr/time/stepper.h>

namespace emapr {
namespace {

// An initial field, or a scalar that acts on the flow, picks one of several solutions. A free motion keeps its start.
bool gains_from_lower_order(const Case& settings, const Problem& problem) {
  constexpr int least_velocities = 10'000;
  return settings.discretization.order > 1 && settings.discretization.element == ElementKind::bubble &&
         settings.time.convection == Linearization::extrapolated && settings.initial.is_at_rest() &&
         problem.mesh.shape_degree == 2 && problem.equations.active_fields().size() == 1 &&
         !problem.boundary.may_drift() && problem.space.numbering().n_global >= least_velocities;
}

std::optional<Vector> search(const Case& settings, const Space& space, Timings& timings) {
  constexpr int most_iterations = 40;
  Log quiet(space.comm(), nullptr);
  Problem lower(settings, Mesh(space.mesh()), quiet, timings);
  State state(lower);
  const std::unique_ptr<Stepper> stepper = make_steady_stepper(settings, state, quiet, timings);
  stepper->use(lower);
  stepper->prepare(settings.initial);
  stepper->start();
  while (!stepper->is_finished() && state.step < most_iterations)
    stepper->advance(Schedule(settings.output, PressureNeed::none));
  if (!stepper->is_finished())
    return std::nullopt;
  return raise_order(lower.space, state.velocity(), space);
}

} // namespace

std::optional<Vector> lower_order_start(const Case& settings, Problem& problem, Timings& timings) {
  if (!gains_from_lower_order(settings, problem))
    return std::nullopt;
  Case lower = settings;
  lower.discretization.order = 1;
  lower.stability = {};
  // It differs from the flow that is sought by more than this anyway.
  lower.solver.nonlinear_tolerance = 5e-2;
  lower.solver.tolerance = 2e-4;
  std::optional<Vector> velocity;
  try {
    velocity = search(lower, problem.space, timings);
  } catch (const RunError&) {
    return std::nullopt;
  } catch (const InputError&) {
    // The problem itself has accepted the data, so only order 1 cannot hold them.
    return std::nullopt;
  }
  if (velocity) {
    problem.boundary.set_time(0);
    problem.boundary.impose(*velocity);
  }
  return velocity;
}

} // namespace emapr
