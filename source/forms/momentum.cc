#include <emapr/forms/kinetic_pressure.h>
#include <emapr/forms/momentum.h>

namespace emapr {

Momentum::Momentum(const Space& space, const Discretization& discretization)
    : space_(space), discretization_(discretization), mass_(make_mass(space.element(), discretization)),
      viscous_(make_viscous(space.element())) {}

void Momentum::linearize_at(const Vector& a, bool newton) {
  if (!convection_ || newton != is_newton_)
    convection_ = make_convection(space_.element(), discretization_, newton);
  is_newton_ = newton;
  convection_state_.resize(state_offset(space_.n_batches()));
  CellField field;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, a, field);
    convection_->prepare(space_.geometry(batch), field, &convection_state_[state_offset(batch)]);
  }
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
    viscous_->add(geometry, -equation.viscosity, field, residual);
  if (equation.convected == nullptr)
    return;
  if (equation.convected != &equation.w)
    space_.read(batch, *equation.convected, field);
  convection_->add(geometry, &convection_state_[state_offset(batch)], -1, field, residual);
}

void Momentum::add_residual(const Equation& equation, Vector& residual) const {
  CellField functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    cell_residual(equation, batch, functional);
    space_.add_to(batch, functional, residual);
  }
}

// residual(v) + (∇·v, p) = 0
Vector Momentum::full_pressure(const Equation& equation, const Vector& solution) const {
  const int n = space_.sizes().n_pressures;
  Vector pressure;
  pressure.reserve(std::size_t{1} * space_.n_cells() * n);
  CellField functional;
  CellUnknowns unused;
  std::array<Simd, largest_element.n_pressures> inner{};
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    if (n > 1) {
      cell_residual(equation, batch, functional);
      space_.cell_map().collect(space_.geometry(batch), functional, unused);
      space_.cell_map().inner_pressure(space_.geometry(batch), functional, inner.data());
    }
    for (int lane = 0; lane < space_.n_lanes(batch); ++lane) {
      pressure.push_back(space_.pressure(solution)[batch * simd_width + lane]);
      for (int i = 1; i < n; ++i)
        pressure.push_back(-inner[i - 1][lane]);
    }
  }
  if (const double factor = kinetic_pressure(discretization_.formulation); factor != 0)
    add_kinetic_pressure(space_, factor, equation.w, pressure);
  return pressure;
}

void Momentum::cell_apply(const Weights& weights, int batch, const CellField& u, CellField& result) const {
  const BatchGeometry& geometry = space_.geometry(batch);
  result.clear(space_.sizes());
  if (weights.mass != 0)
    mass_->add(geometry, weights.mass, u, result);
  if (weights.viscous != 0)
    viscous_->add(geometry, weights.viscous, u, result);
  if (weights.convection != 0)
    convection_->add(geometry, &convection_state_[state_offset(batch)], weights.convection, u, result);
}

void Momentum::apply(const Weights& weights, const Vector& x, Vector& result) const {
  CellField u;
  CellField functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, x, u);
    cell_apply(weights, batch, u, functional);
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
    space_.cell_map().expand(space_.geometry(batch), unit, u);
    unit[j] = Simd{};
    cell_apply(weights, batch, u, functional);
    space_.cell_map().collect(space_.geometry(batch), functional, columns[j]);
  }
}

} // namespace emapr
