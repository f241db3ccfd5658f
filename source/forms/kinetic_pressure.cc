#include <emapr/base/mpi.h>
#include <emapr/forms/kinetic_pressure.h>
#include <emapr/space/cell_values.h>

namespace emapr {

double add_kinetic_pressure(const Space& space, double factor, const Vector& velocity, Vector& pressure) {
  const int dim = space.dim();
  const std::size_t n = space.sizes().n_pressures;
  const Quadrature rule = space.element().basis.quadrature(2 * space.starred_degree() + space.sizes().order - 1);
  const Table basis = Tabulation(space.element().basis, rule.points).pressures;
  CellValues values(space, rule.points);
  double integral = 0;
  for (int batch = 0; batch < space.n_batches(); ++batch) {
    values.reinit(batch, velocity);
    const Simd* u = values.starred();
    std::array<Simd, largest_element.n_pressures> moments{};
    for (int q = 0; q < rule.size(); ++q) {
      const Simd square = factor * rule.weights[q] * sum_of_squares(u + q * dim, dim);
      for (std::size_t i = 0; i < n; ++i)
        moments[i] += basis.row(q)[i] * square;
    }
    integral += sum_of_lanes(space.geometry(batch).volume * moments[0]);
    for (int lane = 0; lane < space.n_lanes(batch); ++lane)
      for (std::size_t i = 0; i < n; ++i)
        pressure[(batch * simd_width + lane) * n + i] += moments[i][lane];
  }
  return mpi::sum(integral, space.comm()) / space.measures().volume;
}

} // namespace emapr
