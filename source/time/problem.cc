#include <emapr/forms/wall_resolution.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/time/problem.h>

namespace emapr {

namespace {

// In 2D the Coriolis force is a gradient, which the pressure takes. A strong drag in part of the mesh is symmetric, but
// needs the same preconditioners.
bool is_far_from_symmetric(const Case& settings, const Equations& equations) {
  const int dim = equations.space().dim();
  if (equations.field(velocity_field).drag * settings.time.step > 2)
    return true;
  const bool solves_for_coriolis = dim == 3 && settings.time.convection != Linearization::explicit_term;
  return settings.time.is_steady() || (solves_for_coriolis && norm(settings.physics.rotation) * settings.time.step > 2);
}

Outlook outlook_of(const Case& settings, double viscosity) {
  constexpr double typical_steady_search = 10;
  constexpr double typical_search_for_modes = 300;
  const double step = settings.time.step;
  if (step > 0 && !settings.time.is_steady())
    return {
        {1.5 / step, viscosity}, settings.time.end / step, settings.time.convection != Linearization::explicit_term};
  if (settings.stability.n_modes > 0)
    return {{0, viscosity}, typical_search_for_modes, true, true};
  return {{0, viscosity}, typical_steady_search};
}

std::deque<Problem::ScalarParts> make_scalars(const Case& settings, const Problem& problem) {
  std::deque<Problem::ScalarParts> scalars;
  while (scalars.size() < settings.physics.scalars.size())
    scalars.emplace_back(static_cast<FieldId>(scalars.size()) + 1, settings, *problem.scalar_space,
                         problem.boundary.conditions());
  return scalars;
}

Equations make_equations(const Case& settings, const Problem& problem) {
  const PhysicalProperties& physics = settings.physics;
  TermSetup setup{problem.space, problem.boundary, settings.discretization, problem.viscosity->typical(settings),
                  physics.rotation};
  setup.viscosity_law = problem.viscosity->is_constant() ? nullptr : problem.viscosity.get();
  setup.regions = settings_by_kept_region(settings, problem.mesh.regions);
  setup.is_steady = settings.time.is_steady();
  std::vector<FieldInfo> fields{{"velocity", problem.space, problem.boundary.constraints(), setup.viscosity}};
  for (const RegionSettings& region : setup.regions)
    fields[velocity_field].drag = std::max(fields[velocity_field].drag, setup.viscosity * region.inverse_permeability);
  TermList terms{problem.load};
  if (problem.circuits)
    terms.push_back(problem.circuits);
  if (problem.mean_velocity)
    terms.push_back(problem.mean_velocity);
  for (const Problem::ScalarParts& scalar : problem.scalars) {
    setup.scalars.push_back(&scalar);
    fields.push_back({scalar.properties.name, scalar.space, scalar.boundary.constraints(), scalar.largest_diffusivity,
                      norm(scalar.buoyancy)});
    terms.push_back(scalar.load);
    for (const auto& entry : scalar.wall_fluxes)
      terms.push_back(entry.second);
  }
  for (std::shared_ptr<Term>& term : make_terms(setup))
    terms.push_back(std::move(term));
  return {problem.space, problem.boundary.closed_pieces(), std::move(fields), std::move(terms)};
}

} // namespace

Problem::ScalarParts::ScalarParts(FieldId id, const Case& settings, const ScalarSpace& nodes,
                                  const std::vector<BoundaryCondition>& conditions)
    : Scalar(id, settings, nodes, conditions), load(std::make_shared<ScalarLoad>(*this)),
      wall_fluxes(make_wall_fluxes(*this)), fluxes(*this, *load, wall_fluxes), drive(*this, *load) {
  if (properties.transport == Transport::bounded)
    limiter.emplace(*this);
}

Problem::Problem(const Case& settings, Mesh&& own_mesh, Log& log, Timings& timings)
    : Problem(settings, std::move(own_mesh), conditions_by_boundary(settings, own_mesh.boundaries, own_mesh.left_out),
              log, timings) {}

Problem::Problem(const Case& settings, Mesh&& own_mesh, const std::vector<BoundaryCondition>& conditions, Log& log,
                 Timings& timings)
    : Problem(settings, std::make_shared<MeshedSpace>(std::move(own_mesh), settings.discretization, conditions),
              conditions, log, timings) {}

Problem::Problem(const Case& settings, const std::shared_ptr<const MeshedSpace>& shared, Log& log, Timings& timings)
    : Problem(settings, shared, conditions_by_boundary(settings, shared->mesh.boundaries, shared->mesh.left_out), log,
              timings) {}

Problem::Problem(const Case& settings, std::shared_ptr<const MeshedSpace> shared,
                 const std::vector<BoundaryCondition>& conditions, Log& log, Timings& timings)
    : meshed_space(std::move(shared)), mesh(meshed_space->mesh), space(meshed_space->space),
      boundary(space, conditions, log),
      scalar_space(settings.physics.scalars.empty() ? std::nullopt : std::optional<ScalarSpace>(std::in_place, space)),
      scalars(make_scalars(settings, *this)),
      load(std::make_shared<Load>(space, settings.physics.body_force, boundary)),
      circuits(make_circuits(space, boundary)), viscosity(std::make_shared<Viscosity>(settings.physics, space)),
      mean_velocity(settings.physics.mean_velocity_size > 0
                        ? std::make_shared<MeanVelocity>(settings, space, viscosity->typical(settings))
                        : nullptr),
      equations(make_equations(settings, *this)),
      solver(equations, settings.discretization, settings.solver, is_far_from_symmetric(settings, equations), timings,
             outlook_of(settings, equations.field(velocity_field).diffusivity), &log),
      reactions(space, settings.discretization, boundary, force_boundaries(settings, mesh.boundaries)),
      settings_(settings), timings_(timings) {}

void Problem::set_time(double t) {
  equations.set_time(t);
  viscosity->set_time(t);
}

void Problem::impose(double t, FieldVectors& x) {
  boundary.set_time(t);
  boundary.impose(x[velocity_field]);
  for (const Scalar& scalar : scalars)
    if (scalar.field < static_cast<int>(x.size()))
      scalar.boundary.impose(t, x[scalar.field]);
}

void Problem::centre_scalars(const FieldVectors& x) {
  for (Scalar& scalar : scalars) {
    const Vector& values = x[scalar.field];
    const Interval range =
        scalar.boundary.fixes_level() ? scalar.boundary.given_range(values) : scalar.boundary.range(values);
    scalar.typical = (range.lower + range.upper) / 2;
  }
  set_uniform_force();
}

void Problem::centre_like(const Problem& other) {
  for (std::size_t s = 0; s < scalars.size(); ++s)
    scalars[s].typical = other.scalars.at(s).typical;
  set_uniform_force();
}

void Problem::set_uniform_force() {
  Point uniform_force;
  for (const Scalar& scalar : scalars)
    uniform_force += (scalar.typical - scalar.properties.reference) * scalar.buoyancy;
  load->set_uniform_force(uniform_force);
}

double Problem::largest_force(const FieldVectors& x) const {
  double force =
      load->magnitude() + (circuits ? circuits->magnitude() : 0) + (mean_velocity ? mean_velocity->magnitude() : 0);
  for (const Scalar& scalar : scalars) {
    if (is_zero(scalar.buoyancy))
      continue;
    const Interval range = scalar.boundary.range(x[scalar.field]);
    force += norm(scalar.buoyancy) * std::max(range.upper - scalar.typical, scalar.typical - range.lower);
  }
  return force;
}

void Problem::find_reaction(const Step& step, const FieldVectors& x, PressureNeed need, Reaction& result) {
  result.extent = need;
  if (need == PressureNeed::none)
    return;
  const Timings::Section section(timings_, "pressure and forces");
  const Residual residual = solver.residual(step, velocity_field, x);
  EMAPR_ASSERT(step.diffusion == 1);
  reactions.evaluate({equations, residual, solver.blended(), *viscosity}, x[velocity_field], load->hydrostatic(), need,
                     result);
  if (const double density = settings_.physics.density; density != 1)
    for (Vector* values : {&result.pressure, &result.forces})
      scale(*values, density);
}

void Problem::add_reaction_gradient(const Step& step, const FieldVectors& x, Reaction weights,
                                    FieldGradient& gradient) {
  for (Vector* values : {&weights.pressure, &weights.forces})
    scale(*values, settings_.physics.density);
  const Residual residual = solver.residual(step, velocity_field, x);
  reactions.add_gradient({equations, residual, solver.blended(), *viscosity}, x[velocity_field], std::move(weights),
                         gradient);
}

Vector Problem::fluxes(const Step& step, const FieldVectors& x, const ScalarParts& scalar) {
  EMAPR_ASSERT(step.diffusion == 1);
  const Timings::Section section(timings_, "heat terms");
  if (!scalar.fluxes.needs_residual())
    return scalar.fluxes.evaluate(equations, std::nullopt, solver.blended(step, x));
  const std::optional<Residual> residual = solver.residual(step, scalar.field, x);
  return scalar.fluxes.evaluate(equations, residual, solver.blended());
}

Vector Problem::face_fluxes(const Step& step, const FieldVectors& x, const ScalarParts& scalar) {
  if (!settings_.output.shows_walls() || !scalar.fluxes.needs_residual())
    return {};
  const Timings::Section section(timings_, "heat terms");
  const Residual residual = solver.residual(step, scalar.field, x);
  return scalar.fluxes.evaluate_faces(residual, solver.blended());
}

// Other formulations have kinetic energy in the solver's pressure.
double Problem::wall_stress_mismatch(const Step& step, const FieldVectors& x) {
  if (kinetic_pressure(settings_.discretization.formulation) != 0)
    return 0;
  const Residual residual = solver.residual(step, velocity_field, x);
  const SolvedMomentum equation{equations, residual, solver.blended(), *viscosity};
  Reaction dynamic;
  reactions.evaluate(equation, x[velocity_field], {}, PressureNeed::everywhere, dynamic);
  return emapr::wall_stress_mismatch(equation, boundary, dynamic.pressure);
}

} // namespace emapr
