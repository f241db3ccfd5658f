#include <emapr/forms/divergence.h>
#include <emapr/solver/incompressibility.h>

namespace emapr {

Incompressibility::Incompressibility(const Equations& equations)
    : space_(equations.space()), levels_(space_, equations.closed_pieces()),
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
  levels_.subtract(levels_.densities([&](int cell) { return space_.volume(cell) * pressure[cell]; }), pressure);
}

void Incompressibility::remove_mean_divergence(double* divergence) const {
  levels_.for_closed_cells(levels_.densities([&](int cell) { return divergence[cell]; }),
                           [&](int cell, double mean) { divergence[cell] -= mean * space_.volume(cell); });
}

} // namespace emapr
