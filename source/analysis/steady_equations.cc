#include <emapr/analysis/steady_equations.h>
#include <emapr/base/mpi.h>

namespace emapr {
namespace {

Vector field_scales(const Problem& problem, const FieldVectors& x) {
  const double length = problem.space.measures().diameter;
  Vector scales{std::max(typical_speed(problem.space, x[velocity_field]),
                         problem.equations.field(velocity_field).diffusivity / length)};
  for (const Scalar& scalar : problem.scalars) {
    const Interval range = scalar.boundary.range(x[scalar.field]);
    const double spread = range.upper - range.lower;
    scales.push_back(spread > 1e-7 * std::abs(range.upper) ? spread : 0);
    // A tenth of the speed of free fall.
    scales[0] = std::max(scales[0], 0.1 * std::sqrt(norm(scalar.buoyancy) * spread * length));
  }
  return scales;
}

} // namespace

SteadyEquations::SteadyEquations(Problem& problem, SteadyPoint point)
    : problem_(problem), point_(std::move(point)),
      system_(problem.solver.setup(), FieldSet::first(problem.equations.n_fields())) {
  problem.set_time(0);
  problem.impose(0, point_.fields);
  if (problem.mean_velocity)
    problem.mean_velocity->set_step(point_.driving_force, 1, point_.fields[velocity_field]);
  unknowns_ = layout().join(point_.fields);
  scales_ = field_scales(problem, point_.fields);
  for (const FieldId field : layout().fields())
    problem.equations.linearize(field, layout().pointers(unknowns_), Tangent::newton);
}

Vector SteadyEquations::sizes(Action action) const {
  Vector sizes = scales_;
  for (const Scalar& scalar : problem_.scalars)
    if (sizes[scalar.field] == 0)
      sizes[scalar.field] = scalar.typical != 0 ? std::abs(scalar.typical) : 1;
  for (double& size : sizes)
    size = action == Action::transposed ? 1 / size : size;
  return sizes;
}

Vector SteadyEquations::residual() const {
  const FieldSet all = layout().fields();
  const Iterate iterate{FieldPointers(all.size()), layout().pointers(unknowns_),
                        FieldWeights(all.size(), {0, 1, 1, 1})};
  Vector result;
  system_.find_residual(Residual(problem_.equations, all, iterate), unknowns_, result);
  return result;
}

// Where the boundaries leave a motion or a level free, J may be singular. A trace of mass then holds those, and a
// second solve takes its effect on all else out again.
Vector SteadyEquations::solve(Vector b, double tolerance, Action action, double shift) {
  const auto solve_with = [&](double mass, double nominal_mass, Vector right_side) {
    const std::size_t n = layout().fields().size();
    return problem_.solver.solve(
        {FieldWeights(n, {mass, 1, 1, 1}), FieldWeights(n, {nominal_mass, 1, 1, 1}), action, sizes(action)}, right_side,
        tolerance);
  };
  double hold = std::numeric_limits<double>::infinity();
  for (const FieldId field : layout().fields())
    if (field == velocity_field ? problem_.boundary.may_drift() : !problem_.scalars[field - 1].boundary.fixes_level())
      hold = std::min(hold, 1e-4 * problem_.equations.field(field).diffusivity /
                                std::pow(problem_.space.measures().diameter, 2));
  if (shift > 0 || std::isinf(hold))
    return solve_with(shift, shift, std::move(b));
  Vector y = solve_with(hold, 1e3 * hold, b);
  if (tolerance >= 1e-4)
    return y;
  add_scaled(b, hold, times_mass(y));
  return solve_with(hold, 1e3 * hold, std::move(b));
}

Vector SteadyEquations::times_mass(const Vector& x) {
  if (const FieldWeights mass(layout().fields().size(), {1}); system_.weights().empty())
    system_.update(mass, mass);
  Vector y(layout().size());
  system_.multiply_symmetric(x, y);
  return y;
}

double SteadyEquations::dot(const Vector& a, const Vector& b) const {
  double sum = local_dot(layout().pressure(a), layout().pressure(b), problem_.space.n_cells());
  for (const FieldId field : layout().fields())
    sum += local_dot(a.data() + layout().offset(field), b.data() + layout().offset(field),
                     problem_.equations.field(field).layout.numbering().n_owned);
  return mpi::sum(sum, problem_.space.comm());
}

State SteadyEquations::state(PressureNeed need) const {
  State state(problem_);
  state.step = 1;
  state.levels[0] = point_.fields;
  state.update_nodal_values(problem_);
  problem_.find_reaction(step(), point_.fields, need, state.reaction);
  for (const Problem::ScalarParts& scalar : problem_.scalars)
    state.scalars[scalar.field - 1].fluxes = problem_.fluxes(step(), point_.fields, scalar);
  if (problem_.mean_velocity)
    state.driving_force = problem_.mean_velocity->force(state.velocity().data());
  return state;
}

StateGradient SteadyEquations::zero_gradient(const State& state, std::map<std::string, double> weights) const {
  StateGradient zero{std::move(weights), sizes(), problem_.space.zero_vector(), state.reaction, state.scalars, {}};
  scale(zero.reaction.pressure, 0);
  scale(zero.reaction.forces, 0);
  for (ScalarState& scalar : zero.scalars) {
    scale(scalar.at_nodes, 0);
    scale(scalar.fluxes, 0);
  }
  return zero;
}

Vector SteadyEquations::gradient(StateGradient by_state) const {
  const Space& space = problem_.space;
  FieldGradient gradient(problem_.equations, by_state.sizes);
  gradient[velocity_field] = std::move(by_state.velocity);
  if (by_state.reaction.exists())
    problem_.add_reaction_gradient(step(), point_.fields, std::move(by_state.reaction), gradient);
  if (problem_.mean_velocity)
    problem_.mean_velocity->add_force_gradient(by_state.driving_force, gradient[velocity_field]);
  for (const Problem::ScalarParts& scalar : problem_.scalars) {
    const ScalarState& slopes = by_state.scalars[scalar.field - 1];
    scalar.fluxes.add_gradient(problem_.equations, slopes.fluxes, gradient);
    for (int batch = 0; batch < space.n_batches(); ++batch)
      scalar.space.scatter(batch, nodal_values(space, batch, slopes.at_nodes).data(), gradient[scalar.field]);
  }
  Vector result = layout().join(std::move(gradient).finish());
  system_.complete(result);
  return result;
}

// The linearized terms are linear in the fields, so a central difference is exact.
Vector SteadyEquations::pressure_of(const FieldVectors& perturbation, const Vector& rate) const {
  const double size = 1e-4 * scales_[velocity_field];
  std::array<Reaction, 2> reactions;
  for (const int side : {0, 1}) {
    const double factor = side == 0 ? size : -size;
    FieldVectors x = point_.fields;
    for (const FieldId field : layout().fields())
      add_scaled(x[field], factor, perturbation[field]);
    Vector history;
    combine(history, factor, rate, -1, x[velocity_field]);
    Step moving = step();
    moving.fields = {{1, &history}};
    problem_.find_reaction(moving, x, PressureNeed::everywhere, reactions[side]);
  }
  Vector pressure;
  combine(pressure, 0.5 / size, reactions[0].pressure, -0.5 / size, reactions[1].pressure);
  return pressure;
}

} // namespace emapr
