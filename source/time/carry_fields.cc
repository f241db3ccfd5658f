#include <emapr/time/carry_fields.h>

#include <emapr/forms/carried_load.h>
#include <emapr/time/projection.h>

namespace emapr {
namespace {

using Levels = std::array<FieldVectors, most_levels>;

/// What the solves leave is lost from the conserved quantities, once for each mesh.
constexpr double tolerance_share = 1e-2;

std::vector<CarriedLoad::Level> load_levels(FieldId field, const std::vector<const Vector*>& earlier,
                                            const Levels& later) {
  std::vector<CarriedLoad::Level> levels;
  levels.reserve(earlier.size());
  for (const Vector* values : earlier)
    levels.push_back({values, &later[levels.size()][field]});
  return levels;
}

void project_velocities(const Case& settings, const Transfer& transfer, const Problem& to,
                        const std::vector<const Vector*>& earlier, const Levels& interpolants, Levels& levels,
                        Timings& timings) {
  constexpr double least_alpha = 0.1;
  Projector projector(settings, to, std::max(settings.discretization.acting_alpha(), least_alpha), {1, 0}, timings);
  CarriedLoad load(transfer, projector.equations, velocity_field, to.space.fluid(),
                   load_levels(velocity_field, earlier, interpolants));
  for (std::size_t level = 0; level < earlier.size(); ++level) {
    load.choose_level(level);
    // The multiplier of the projection is no pressure.
    Vector& velocity = levels[level][velocity_field];
    FieldVectors x{velocity};
    std::fill_n(to.space.pressure(x[velocity_field]), to.space.n_cells(), 0);
    Step step = projection_step(load, 0, {1}, 0);
    step.tolerance_share = tolerance_share;
    projector.solver.solve(step, x);
    std::copy_n(x[velocity_field].begin(), to.space.n_velocities(), velocity.begin());
  }
}

void project_scalar(const Transfer& transfer, const Scalar& old, const State& state, std::size_t n_levels,
                    Interval allowed, Problem& to, const Levels& interpolants, Levels& levels) {
  const Problem::ScalarParts& scalar = to.scalars[old.field - 1];
  std::vector<Vector> by_cells(n_levels);
  std::vector<const Vector*> earlier;
  for (std::size_t level = 0; level < n_levels; ++level) {
    earlier.push_back(&(by_cells[level] = old.space.by_cells(state.levels[level][old.field])));
    allowed.include(old.boundary.range(state.levels[level][old.field]));
  }
  CarriedLoad load(transfer, to.equations, scalar.field, scalar.capacity,
                   load_levels(scalar.field, earlier, interpolants));
  std::optional<Limiter> own_limiter;
  for (std::size_t level = 0; level < n_levels; ++level) {
    load.choose_level(level);
    Step step = projection_step(load, 0, {}, 0);
    step.fields.resize(scalar.field + 1);
    step.fields.back().sigma = 1;
    step.tolerance_share = tolerance_share;
    to.solver.solve(step, {scalar.field}, levels[level]);

    Vector& values = levels[level][scalar.field];
    allowed.include(scalar.boundary.given_range(values));
    if (const Interval range = scalar.boundary.range(values);
        range.lower < allowed.lower || allowed.upper < range.upper) {
      const Limiter& limiter = scalar.limiter ? *scalar.limiter
                               : own_limiter  ? *own_limiter
                                              : own_limiter.emplace(scalar);
      limiter.apply({allowed.nearest(range.lower), allowed.nearest(range.upper)}, values);
    }
  }
}

} // namespace

FieldVectors interpolate_fields(const Transfer& transfer, const Problem& from, const FieldVectors& x,
                                const Problem& to) {
  FieldVectors result{transfer.velocity(x[velocity_field])};
  for (const Scalar& scalar : from.scalars)
    result.push_back(
        to.scalars[scalar.field - 1].space.from_cells(transfer.nodal(scalar.space.by_cells(x[scalar.field]), 1)));
  return result;
}

Levels project_levels(const Case& settings, const Transfer& transfer, const Problem& from, const State& state,
                      const std::vector<Interval>& allowed, Problem& to, Timings& timings) {
  Levels interpolants;
  Levels levels;
  std::vector<const Vector*> velocities;
  double time = state.time;
  for (std::size_t level = 0; level < most_levels && !state.levels[level].empty(); ++level) {
    time -= level > 0 ? state.spacings[level - 1] : 0;
    levels[level] = interpolants[level] = interpolate_fields(transfer, from, state.levels[level], to);
    to.impose(std::max(time, 0.0), levels[level]);
    velocities.push_back(&state.levels[level][velocity_field]);
  }
  project_velocities(settings, transfer, to, velocities, interpolants, levels, timings);
  for (const Scalar& scalar : from.scalars)
    project_scalar(transfer, scalar, state, velocities.size(), allowed[scalar.field - 1], to, interpolants, levels);
  return levels;
}

} // namespace emapr
