#include <emapr/base/mpi.h>
#include <emapr/forms/divergence.h>
#include <emapr/solver/incompressibility.h>

#include <numeric>

namespace emapr {

Incompressibility::Incompressibility(const Equations& equations)
    : space_(equations.space()), is_closed_(equations.is_closed()),
      free_rows_(assemble_divergence(space_, &equations.field(velocity_field).constraints)) {
  for (int batch = 0; batch < space_.n_batches(); ++batch)
    std::copy_n(cell_divergence(space_, batch).begin(), space_.unknowns_per_cell(), std::back_inserter(rows_));
}

void Incompressibility::add(int batch, double factor, const Simd* u, const double* p, Simd* force,
                            double* divergence) const {
  const int n = space_.unknowns_per_cell();
  const Simd* row = rows(batch);
  Simd pressure{};
  for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
    pressure[lane] = factor * p[batch * simd_width + lane];
  Simd sum{};
  for (int j = 0; j < n; ++j) {
    force[j] += row[j] * pressure;
    sum += row[j] * u[j];
  }
  for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
    divergence[batch * simd_width + lane] += factor * sum[lane];
}

void Incompressibility::remove_mean_pressure(double* pressure) const {
  if (!is_closed_)
    return;
  const double integral = local_dot(space_.volumes().data(), pressure, space_.n_cells());
  const double mean = mpi::sum(integral, space_.comm()) / space_.measures().volume;
  for (int cell = 0, n = space_.n_cells(); cell < n; ++cell)
    pressure[cell] -= mean;
}

void Incompressibility::remove_mean_divergence(double* divergence) const {
  if (!is_closed_)
    return;
  const double total = mpi::sum(std::reduce(divergence, divergence + space_.n_cells()), space_.comm());
  const double mean = total / space_.measures().volume;
  for (int cell = 0, n = space_.n_cells(); cell < n; ++cell)
    divergence[cell] -= mean * space_.volume(cell);
}

} // namespace emapr
