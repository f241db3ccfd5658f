#include <emapr/base/mpi.h>
#include <emapr/forms/formulation.h>
#include <emapr/forms/reactions.h>

namespace emapr {

Reactions::Reactions(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary,
                     const std::vector<int>& walls)
    : space_(space), kinetic_(kinetic_pressure(discretization.formulation)), levels_(space, boundary.closed_pieces()),
      watched_batches_(space.n_batches()) {
  if (kinetic_ != 0)
    projection_.emplace(space, 2 * space.starred_degree() + space.sizes().order - 1);
  for (int batch = 0; batch < space.n_batches(); ++batch)
    watched_batches_[batch] = levels_.has_closed_piece() && (kinetic_ != 0 || space.geometry(batch).curved);

  for (const int wall : walls)
    walls_.emplace_back(space, discretization, boundary, wall).watch(watched_batches_);
}

void Reactions::watch(const std::vector<int>& cells) {
  for (const int cell : cells)
    watched_batches_[cell / simd_width] = true;
}

// The inner functions' equations, residual(v) + (∇·v, p) = 0, give the part that is not constant.
void Reactions::recover_pressure(int batch, CellField& residual, const CellField& u, const double* means,
                                 Vector& pressure) const {
  const std::size_t n = space_.sizes().n_pressures;
  CellUnknowns unused;
  std::array<Simd, largest_element.n_pressures> inner;
  if (n > 1) {
    space_.cell_map(batch).collect(space_.geometry(batch), residual, unused.data());
    space_.cell_map(batch).inner_pressure(space_.geometry(batch), residual, inner.data());
  }
  for (int lane = 0, cell = batch * simd_width; lane < space_.n_lanes(batch); ++lane, ++cell)
    for (std::size_t i = 0; i < n; ++i)
      pressure[cell * n + i] = i == 0 ? means[cell] : -inner[i - 1][lane];
  if (kinetic_ == 0)
    return;
  // The solver's unknown is p − κ|u*|².
  CellValues& values = projection_->values();
  values.reinit(batch);
  values.field() = u;
  const Simd* starred = values.starred();
  std::vector<Simd> squares(values.n_points());
  for (std::size_t q = 0; q < squares.size(); ++q)
    squares[q] = kinetic_ * sum_of_squares(starred + q * space_.dim(), space_.dim());
  projection_->add(batch, squares.data(), pressure);
}

const Reaction& Reactions::unit_reaction(int axis, const Point& origin) const {
  Reaction& unit = unit_reactions_[axis + 1];
  if (unit.exists())
    return unit;
  unit.extent = PressureNeed::everywhere;
  HydrostaticPressure exact{origin, axis < 0 ? 1.0 : 0.0, {}};
  const std::size_t n = space_.sizes().n_pressures;
  unit.pressure = axis < 0 ? Vector(space_.n_cells() * n) : coordinate_as_pressure(space_, axis, origin);
  if (axis >= 0)
    exact.gradient[axis] = 1;
  for (std::size_t first = 0; first < unit.pressure.size(); first += n)
    unit.pressure[first] += exact.level;
  Vector levels = levels_.means(unit.pressure);
  levels_.subtract(levels, unit.pressure.data(), n);
  scale(levels, -1);
  for (const WallForce& wall : walls_)
    for (const Point& sum : wall.hydrostatic(exact, levels, unit.pressure))
      unit.forces.insert(unit.forces.end(), sum.begin(), sum.end());
  return unit;
}

void Reactions::add_hydrostatic(const HydrostaticPressure& hydrostatic, Reaction& result) const {
  for (int axis = -1; axis < space_.dim(); ++axis)
    if (const double factor = axis < 0 ? hydrostatic.level : hydrostatic.gradient[axis]; factor != 0) {
      const Reaction& unit = unit_reaction(axis, hydrostatic.origin);
      add_scaled(result.pressure, factor, unit.pressure);
      add_scaled(result.forces, factor, unit.forces);
    }
}

void Reactions::evaluate(const SolvedMomentum& equation, const Vector& solution, const HydrostaticPressure& hydrostatic,
                         PressureNeed need, Reaction& result) const {
  result.extent = need;
  if (need == PressureNeed::none)
    return;

  const double* means = space_.pressure(solution);
  const std::size_t n = space_.sizes().n_pressures;
  result.pressure.resize(space_.n_cells() * n);
  for (int cell = 0; cell < space_.n_cells(); ++cell)
    result.pressure[cell * n] = means[cell];
  CellFields residual;
  CellField u;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    if (!is_needed(batch, result))
      continue;
    if (n > 1)
      equation.residual.on_batch(batch, residual);
    if (kinetic_ != 0)
      space_.read(batch, equation.w[velocity_field], u);
    recover_pressure(batch, residual.velocity, u, means, result.pressure);
  }

  Vector shifted;
  if (shifts_levels()) {
    const Vector levels = levels_.means(result.pressure);
    shifted.assign(means, means + space_.n_cells());
    levels_.subtract(levels, shifted.data());
    levels_.subtract(levels, result.pressure.data(), space_.sizes().n_pressures);
    means = shifted.data();
  }

  result.forces.clear();
  if (!walls_.empty()) {
    for (const WallForce& wall : walls_)
      for (const Point& sum : wall.evaluate(equation, means, result.pressure))
        result.forces.insert(result.forces.end(), sum.begin(), sum.end());
    equation.viscosity.throw_fault();
    mpi::sum_each(result.forces, space_.comm());
  }
  add_hydrostatic(hydrostatic, result);
  for (int cell = 0; space_.mesh().has_solids && cell < space_.n_cells(); ++cell)
    if (space_.mesh().cells[cell].is_solid())
      std::fill_n(&result.pressure[cell * n], n, 0);
}

} // namespace emapr
