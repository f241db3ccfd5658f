// l2: m(u, v) = (u₀, v*), with d_h and α = 1 as m wherever v* = Πv.   stokes: (∇u, ∇v) = (∇u₀, ∇v).
#include <emapr/time/initial_velocity.h>

namespace emapr {

namespace {

Step projection(const Load& load, const FieldStep& mass, double diffusion, double factor = 1) {
  return projection_step(load, load.magnitude(), mass, diffusion, factor);
}

void project_alone(const Case& settings, const Problem& problem, const GivenVelocity& given, FieldVectors& x,
                   Timings& timings) {
  const Space& space = problem.space;
  const bool is_l2 = given.unknowns || settings.initial.projection == Projection::l2;
  Projector projector(settings, problem, 1, is_l2 ? Weights{1, 0} : Weights{0, 1}, timings);
  Solver& solver = projector.solver;
  Vector history;
  if (given.unknowns) {
    combine(history, -1, *given.unknowns, 0, *given.unknowns);
    solver.solve(projection(given.load, {1, &history}, 0), x);
  } else if (settings.initial.projection == Projection::l2) {
    solver.solve(projection(given.load, {1}, 0), x);
  } else if (!problem.boundary.may_drift()) {
    solver.solve(projection(given.load, {}, 1), x);
  } else {
    // Gradients leave a uniform velocity free. It comes from the l2 projection, and each damped step keeps it while
    // gaining two digits of the rest.
    Load values(space, given.field, Load::Kind::value);
    values.set_time(0);
    solver.solve(projection(values, {1}, 0), x);
    const double sigma = 0.1 / std::pow(space.measures().diameter, 2);
    for (int step = 0; step < 7; ++step) {
      combine(history, -sigma, x[velocity_field], 0, x[velocity_field]);
      solver.solve(projection(given.load, {sigma, &history}, 1), x);
    }
  }
}

} // namespace

Load initial_load(const InitialConditions& initial, const Space& space) {
  Load load(space, initial.velocity, initial.projection == Projection::l2 ? Load::Kind::value : Load::Kind::gradient);
  load.set_time(0);
  return load;
}

Vector initial_velocity(const Case& settings, Problem& problem, const GivenVelocity& given,
                        const std::optional<Weights>& first_step, Timings& timings) {
  const Space& space = problem.space;
  FieldVectors x{space.zero_vector()};
  Vector& velocity = x[velocity_field];
  if (given.unknowns)
    std::copy_n(given.unknowns->begin(), space.n_velocities(), velocity.begin());
  problem.impose(0, x);
  if (!given.unknowns && given.field.is_zero() && typical_speed(space, velocity) == 0)
    return velocity;

  const Discretization& method = settings.discretization;
  const bool has_same_mass = !method.reconstructs() || method.acting_alpha() == 1;
  if (first_step && settings.initial.projection == Projection::l2 && !given.unknowns && has_same_mass &&
      diffusion_number(space, {first_step->mass,
                               first_step->diffusion * problem.equations.field(velocity_field).diffusivity}) < 0.1) {
    Step step = projection(given.load, {first_step->mass}, 0, first_step->mass);
    step.nominal = first_step;
    problem.solver.solve(step, {velocity_field}, x);
  } else {
    project_alone(settings, problem, given, x, timings);
  }
  // The multiplier of the projection is no pressure.
  std::fill_n(space.pressure(velocity), space.n_cells(), 0);
  return velocity;
}

} // namespace emapr
