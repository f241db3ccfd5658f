#include <emapr/forms/momentum.h>

namespace emapr {

Momentum::Momentum(const Space& space, const Discretization& discretization)
    : space_(space), alpha_(discretization.alpha), mass_(make_mass(space.element(), alpha_)),
      viscous_(make_viscous(space.element())), convection_(make_emapr_convection(space.element())),
      scratch_(convection_->advection_size()) {}

void Momentum::linearize_at(const Vector& a, bool newton) {
  const int size = convection_->advection_size();
  const ElementSizes& sizes = space_.sizes();
  is_newton_ = newton;
  advection_.resize(std::size_t{1} * space_.n_batches() * size);
  advected_.clear();
  CellField field;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.read(batch, a, field);
    convection_->prepare(space_.geometry(batch), field, &advection_[std::size_t{1} * batch * size]);
    if (newton) {
      advected_.insert(advected_.end(), field.coefficients.data(),
                       field.coefficients.data() + sizes.dim * sizes.n_scalars);
      advected_.insert(advected_.end(), field.remainder.data(), field.remainder.data() + sizes.dim * sizes.n_nodes);
    }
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
  if (equation.convects)
    convection_->add(advection(batch), -1, field, residual);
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
  return pressure;
}

void Momentum::cell_apply(const Weights& weights, int batch, const CellField& u, CellField& result) const {
  const BatchGeometry& geometry = space_.geometry(batch);
  const ElementSizes& sizes = space_.sizes();
  result.clear(sizes);
  if (weights.mass != 0)
    mass_->add(geometry, weights.mass, u, result);
  if (weights.viscous != 0)
    viscous_->add(geometry, weights.viscous, u, result);
  if (weights.convection == 0)
    return;
  convection_->add(advection(batch), weights.convection, u, result);
  if (!is_newton_)
    return;
  const int n_coefficients = sizes.dim * sizes.n_scalars;
  const int n_remainder = sizes.dim * sizes.n_nodes;
  const Simd* stored = &advected_[std::size_t{1} * batch * (n_coefficients + n_remainder)];
  CellField a;
  std::copy_n(stored, n_coefficients, a.coefficients.begin());
  std::copy_n(stored + n_coefficients, n_remainder, a.remainder.begin());
  convection_->prepare(geometry, u, scratch_.data());
  convection_->add(scratch_.data(), weights.convection, a, result);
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
