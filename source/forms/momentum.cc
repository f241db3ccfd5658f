
#include <emapr/forms/linear_force.h>
#include <emapr/forms/momentum.h>

namespace emapr {

Momentum::Momentum(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary)
    : space_(space), discretization_(discretization), mass_(make_mass(space, discretization)),
      viscous_(make_viscous(space.element())), open_(space, discretization, boundary) {
  if (space.has_curved_batches()) {
    viscous_ = add_curved_viscous(std::move(viscous_), space.element());
    slip_stress_.emplace(space);
  }
  if (discretization.stabilization > 0)
    stabilization_.emplace(space, discretization);
}

void Momentum::rotate_with(const Point& rotation) {
  if (norm(rotation) > 0)
    coriolis_ = make_coriolis(space_, rotation);
}

void Momentum::linearize_at(const Vector& a, bool newton) {
  if (!convection_[0] || newton != is_newton_) {
    convection_[0] = make_convection(space_.element(), discretization_, newton, false);
    if (space_.has_curved_batches())
      convection_[1] = make_convection(space_.element(), discretization_, newton, true);
    state_offsets_ = {0};
    for (int batch = 0; batch < space_.n_batches(); ++batch)
      state_offsets_.push_back(state_offsets_.back() + convection(batch).state_size());
    convection_state_.resize(state_offsets_.back());
  }
  is_newton_ = newton;
  if (stabilization_)
    stabilization_->weigh(a);
  CellField field;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, a, field);
    convection(batch).prepare(space_.geometry(batch), field, &convection_state_[state_offsets_[batch]]);
    open_.prepare(batch, field, newton);
  }
}

void Momentum::add_viscous(int batch, double factor, const CellField& u, CellField& result) const {
  viscous_->add(space_.geometry(batch), factor, u, result);
  if (slip_stress_)
    slip_stress_->add(batch, factor, u, result);
}

void Momentum::add_convection(int batch, double factor, const CellField& u, CellField& result) const {
  convection(batch).add(space_.geometry(batch), &convection_state_[state_offsets_[batch]], factor, u, result);
  open_.add(batch, factor, u, result);
}

void Momentum::prepare_residual(const Equation& equation) const {
  if (stabilization_ && equation.convected != nullptr)
    stabilization_->find_jumps(equation.w);
}

void Momentum::cell_residual(const Equation& equation, int batch, CellField& residual) const {
  const BatchGeometry& geometry = space_.geometry(batch);
  equation.load.copy_to(batch, residual);
  CellField field;
  if (equation.rate != nullptr) {
    space_.read(batch, *equation.rate, field);
    mass_->add(geometry, -1, field, residual);
  }
  space_.read(batch, equation.w, field);
  if (equation.viscosity != 0)
    add_viscous(batch, -equation.viscosity, field, residual);
  if (equation.convected == nullptr)
    return;
  if (coriolis_)
    coriolis_->add(geometry, -1, field, residual);
  if (stabilization_) {
    stabilization_->add_cells(batch, -1, field, residual);
    stabilization_->add_jumps(batch, -1, residual);
  }
  if (equation.convected != &equation.w)
    space_.read(batch, *equation.convected, field);
  add_convection(batch, -1, field, residual);
}

void Momentum::add_residual(const Equation& equation, Vector& residual) const {
  prepare_residual(equation);
  CellField functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    cell_residual(equation, batch, functional);
    space_.add_to(batch, functional, residual);
  }
}

void Momentum::cell_apply(const Weights& weights, int batch, const CellField& u, CellField& result) const {
  const BatchGeometry& geometry = space_.geometry(batch);
  result.clear(space_.sizes());
  if (weights.mass != 0)
    mass_->add(geometry, weights.mass, u, result);
  if (weights.viscous != 0)
    add_viscous(batch, weights.viscous, u, result);
  if (weights.convection != 0)
    add_convection(batch, weights.convection, u, result);
  if (weights.convection != 0 && coriolis_)
    coriolis_->add(geometry, weights.convection, u, result);
  if (weights.convection != 0 && stabilization_)
    stabilization_->add_cells(batch, weights.convection, u, result);
}

void Momentum::apply(const Weights& weights, const Vector& x, Vector& result) const {
  const bool has_jumps = stabilization_ && weights.convection != 0;
  if (has_jumps)
    stabilization_->find_jumps(x);
  CellField u;
  CellField functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, x, u);
    cell_apply(weights, batch, u, functional);
    if (has_jumps)
      stabilization_->add_jumps(batch, weights.convection, functional);
    space_.add_to(batch, functional, result);
  }
}

void Momentum::apply_between_cells(const Weights& weights, const Vector& x, Vector& result) const {
  if (!stabilization_ || weights.convection == 0)
    return;
  stabilization_->find_jumps(x);
  CellField functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    functional.clear(space_.sizes());
    stabilization_->add_jumps(batch, weights.convection, functional);
    space_.add_to(batch, functional, result);
  }
}

void Momentum::cell_matrices(const Weights& weights, int batch, std::vector<CellUnknowns>& columns) const {
  columns.resize(space_.sizes().n_unknowns);
  CellUnknowns unit{};
  CellField u;
  CellField functional;
  for (std::size_t j = 0; j < columns.size(); ++j) {
    unit[j] += 1;
    space_.cell_map(batch).expand(space_.geometry(batch), unit, u);
    unit[j] = Simd{};
    cell_apply(weights, batch, u, functional);
    space_.cell_map(batch).collect(space_.geometry(batch), functional, columns[j]);
  }
}

} // namespace emapr
