// The part of BlockOperator that measures vectors, for the stopping rule.
#include <emapr/base/mpi.h>
#include <emapr/solver/block_operator.h>
#include <emapr/solver/mesh_counts.h>

#include <numeric>

namespace emapr {

double typical_speed(const Space& space, const Vector& velocity) {
  const double square = local_dot(velocity.data(), velocity.data(), space.numbering().n_owned);
  return std::sqrt(mpi::sum(square, space.comm()) / space.numbering().n_global);
}

BlockNorms BlockOperator::norms_of_change(const Vector& change) const {
  const int n_fields = setup_.equations.n_fields();
  Vector means(n_fields + 1);
  for (const FieldId field : layout_.fields()) {
    const Numbering& numbering = setup_.equations.field(field).layout.numbering();
    const double* values = change.data() + layout_.offset(field);
    means[field] = local_dot(values, values, numbering.n_owned) / numbering.n_global;
  }
  if (layout_.has_pressure())
    means.back() = local_dot(layout_.pressure(change), layout_.pressure(change), space().n_cells()) /
                   static_cast<double>(space().mesh().n_global_cells);
  mpi::sum_each(means, comm());
  for (double& mean : means)
    mean = std::sqrt(mean);
  const double pressure = means.back();
  means.pop_back();
  return {std::move(means), pressure};
}

BlockNorms BlockOperator::norms_of_solution(const Vector& solution) const {
  if (!sizes_.empty()) {
    BlockNorms norms = norms_of_change(solution);
    const double largest = norms.relative_to({sizes_});
    combine(norms.fields, largest, sizes_, 0, sizes_);
    return norms;
  }
  Vector centred;
  for (const FieldId field : layout_.fields() - FieldSet{velocity_field}) {
    if (centred.empty())
      centred = solution;
    const Numbering& numbering = setup_.equations.field(field).layout.numbering();
    double* values = centred.data() + layout_.offset(field);
    const double mean = mpi::sum(std::reduce(values, values + numbering.n_owned), comm()) / numbering.n_global;
    for (int i = 0; i < numbering.n_owned; ++i)
      values[i] -= mean;
  }
  BlockNorms norms = norms_of_change(centred.empty() ? solution : centred);
  norms.multiplier = std::max(norms.multiplier, std::pow(norms[velocity_field], 2));
  return norms;
}

// With a spread Θ of a scalar, a change δ of it has the energy of a velocity δ (|buoyancy| L / Θ)^½.
void BlockOperator::compare_with(const Vector& x, double largest_force) {
  largest_force_ = largest_force;
  sizes_.clear();
  if (layout_.fields().size() == 1)
    return;
  const BlockNorms spreads = norms_of_solution(x);
  const BlockNorms sizes = norms_of_change(x);
  for (const FieldId field : layout_.fields() - FieldSet{velocity_field}) {
    const FieldInfo& info = setup_.equations.field(field);
    const double spread = spreads[field] > 1e-14 * sizes[field] ? spreads[field] : 1;
    const double scale = info.buoyancy > 0 && layout_.has_pressure()
                             ? info.buoyancy * space().measures().diameter / spread
                             : 1 / (spread * spread);
    weigh_residual(field, scale);
  }
}

void BlockOperator::compare_alike(Vector sizes) {
  EMAPR_ASSERT(static_cast<int>(sizes.size()) == setup_.equations.n_fields());
  largest_force_ = 0;
  sizes_ = std::move(sizes);
  for (const FieldId field : layout_.fields())
    weigh_residual(field, std::pow(sizes_[velocity_field] / sizes_[field], 2));
}

void BlockOperator::weigh_residual(FieldId field, double weight) {
  for (int i = layout_.offset(field), end = i + setup_.equations.field(field).layout.numbering().n_owned; i < end; ++i)
    residual_weights_[i] = weight / diagonal_[i];
}

// A pressure p on a cell pushes the velocity by D⁻¹Bᵀp before the neighbours' cancel it, and a force like a pressure
// of |f| h. A velocity u needs a pressure of (σL + ν/h) u to stop it.
BlockNorms BlockOperator::round_off(const Vector& solution) const {
  constexpr double epsilon = 2e-15;
  BlockNorms norms = norms_of_change(solution);
  const double speed = norms[velocity_field];
  scale(norms.fields, epsilon / 2);
  if (!layout_.has_pressure())
    return norms;
  const double* pressure = layout_.pressure(solution);
  double square = 0;
  for (int cell = 0; cell < space().n_cells(); ++cell) {
    const double size =
        std::abs(pressure[cell]) + largest_force_ / space().geometry(cell / simd_width).inverse_size[cell % simd_width];
    square += size * size * response_to_pressure_[cell];
  }
  const Weights flow = coefficients(velocity_field);
  const double resistance = flow.mass * space().measures().diameter + flow.diffusion / space().typical_cell_size();
  norms.fields[velocity_field] = epsilon * std::sqrt(mpi::sum(square, comm()) / space().numbering().n_global);
  norms.multiplier = resistance * (norms[velocity_field] + epsilon * speed);
  return norms;
}

// A scalar's terms take differences first, so its level counts only in the mass term.
Vector BlockOperator::residual_noise(const Vector& solution) const {
  Vector noise(solution.size());
  const SparseRows& b = incompressibility().free_rows();
  for (int cell = 0; layout_.has_pressure() && cell < space().n_cells(); ++cell) {
    const double pressure = std::abs(layout_.pressure(solution)[cell]) + largest_force_ / space().inverse_height(cell);
    double fluxes = 0;
    for (std::size_t e = b.start[cell]; e < b.start[cell + 1]; ++e) {
      noise[b.columns[e]] += std::abs(b.values[e]) * pressure;
      fluxes += std::abs(b.values[e] * solution[b.columns[e]]);
    }
    layout_.pressure(noise)[cell] = fluxes * rounding_error(-2 - space().mesh().cells[cell].id);
  }
  const BlockNorms spreads = norms_of_solution(solution);
  for (const FieldId field : layout_.fields()) {
    const Numbering& numbering = setup_.equations.field(field).layout.numbering();
    const bool is_scalar = field != velocity_field;
    const double share = is_scalar ? 1 / (1 + diffusion_number(space(), coefficients(field))) : 1;
    for (int i = 0, at = layout_.offset(field); i < numbering.n_local(); ++i, ++at) {
      const double size = share * std::abs(solution[at]) + (is_scalar ? spreads[field] : 0);
      noise[at] =
          rounding_error(numbering.global(i)) * (noise[at] + (i < numbering.n_owned ? diagonal_[at] * size : 0));
    }
  }
  complete(noise);
  return noise;
}

} // namespace emapr
