#include <emapr/analysis/goal_error.h>

#include <emapr/analysis/goal.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/orders.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/time/carry_fields.h>
#include <emapr/time/stepper.h>

#include <cmath>

namespace emapr {
namespace {

Case richer_case(Case settings, const RicherElement& element) {
  settings.discretization = element.discretization;
  settings.stability = {};
  settings.initial = InitialConditions();
  settings.initial.scalars.resize(settings.physics.scalars.size());
  settings.output.field_interval.reset();
  settings.output.wall_table.clear();
  settings.time.convection = Linearization::extrapolated;
  // Newton's method leaves about the square of its last change, which is far less than the square of the gradient's
  // error.
  settings.solver.nonlinear_tolerance = 3e-4;
  return settings;
}

Mesh richer_mesh(const Mesh& mesh, const RicherElement& element) {
  Forest forest =
      element.bisections > 0 ? adapted(mesh, std::vector(mesh.cells.size(), element.bisections)) : *mesh.forest;
  forest.degree = element.discretization.order;
  return mesh_of(std::move(forest));
}

/// Nothing if that element has no steady flow near the point.
std::optional<double> richer_goal(Instance& instance, const SteadyPoint& point) {
  constexpr int most_iterations = 25;
  const Problem& problem = *instance.problem;
  const RicherElement element(instance.settings.discretization, problem.mesh.dim);
  const Case settings = richer_case(instance.settings, element);
  Log quiet(problem.mesh.comm, nullptr);
  Timings own_timings;
  try {
    Problem richer(settings, richer_mesh(problem.mesh, element), quiet, own_timings);
    State state(richer);
    const std::unique_ptr<Stepper> stepper = make_steady_stepper(settings, state, quiet, own_timings);
    stepper->use(richer);
    stepper->prepare(settings.initial);
    SteadyPoint start{interpolate_fields(Transfer(problem.space, richer.space), problem, point.fields, richer),
                      point.driving_force};
    richer.impose(0, start.fields);
    stepper->prepare(std::move(start));
    stepper->start();
    while (!stepper->is_finished() && state.step < most_iterations && !is_interrupted(problem.mesh.comm))
      stepper->advance(Schedule(settings.output, PressureNeed::none));
    if (stepper->is_finished()) {
      const Row row = Statistics({settings, richer.space, richer.boundary}).row(state);
      return Goal(settings, row).value(row);
    }
  } catch (const SharedError&) {
    // The case has been accepted, so the cause lies in this element.
    return std::nullopt;
  }
  if (is_interrupted(problem.mesh.comm))
    throw RunError("it was interrupted.");
  return std::nullopt;
}

} // namespace

// Where a corner rules, the error falls like h/k², as it does at the tip of a plate.
RicherElement::RicherElement(const Discretization& own, int dim) : discretization(own) {
  if (own.order == limits::order(dim)) {
    bisections = dim;
    error_left = 0.5;
    return;
  }
  discretization.element = ElementKind::bubble;
  if (++discretization.order > limits::low_order(dim))
    discretization.formulation = Formulation::emapr;
  error_left = std::pow(1.0 * own.order / discretization.order, 2);
}

// The difference from the richer goal is that element's adjoint times the flow's residual, with all terms of higher
// order. It may vanish by chance, where the cells' parts cancel. The sum of their sizes cannot.
GoalError estimate_goal_error(Instance& instance, const SteadyPoint& point, double goal) {
  constexpr double share_of_bound = 0.1;
  EMAPR_ASSERT(instance.problem->mesh.forest != nullptr);
  const Timings::Section section(instance.timings, "error estimate");
  GoalError error;
  error.shares = find_error_shares(instance, point, goal);
  error.of_geometry =
      error.shares.wall_slope * instance.mesh_report.wall_gap.value_or(0) * instance.settings.mesh.scale;
  if (const std::optional<double> richer = richer_goal(instance, point)) {
    const double error_left = RicherElement(instance.settings.discretization, instance.problem->mesh.dim).error_left;
    error.estimate =
        std::max(std::abs(*richer - goal) / (1 - error_left), share_of_bound * error.shares.bound) + error.of_geometry;
  }
  return error;
}

} // namespace emapr
