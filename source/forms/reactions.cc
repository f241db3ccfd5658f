#include <emapr/forms/reactions.h>

#include <emapr/base/mpi.h>
#include <emapr/forms/formulation.h>
#include <emapr/forms/kinetic_pressure.h>

namespace emapr {

Reactions::Reactions(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary,
                     const std::vector<int>& walls, const std::vector<int>& watched_cells)
    : space_(space), is_closed_(boundary.is_closed()), kinetic_(kinetic_pressure(discretization.formulation)),
      watched_batches_(space.n_batches()) {
  for (const int cell : watched_cells)
    watched_batches_[cell / simd_width] = true;
  for (const int wall : walls)
    walls_.emplace_back(space, discretization, boundary, wall).watch(watched_batches_);
}

// The inner functions' equations, residual(v) + (∇·v, p) = 0, give the part that is not constant.
void Reactions::recover_pressure(const Momentum& momentum, const Momentum::Equation& equation, const double* means,
                                 Reaction& result) const {
  const std::size_t n = space_.sizes().n_pressures;
  result.pressure.resize(space_.n_cells() * n);
  CellField functional;
  CellUnknowns unused;
  std::array<Simd, largest_element.n_pressures> inner{};
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    if (result.extent == PressureNeed::watched && !watched_batches_[batch])
      continue;
    if (n > 1) {
      momentum.cell_residual(equation, batch, functional);
      space_.cell_map().collect(space_.geometry(batch), functional, unused);
      space_.cell_map().inner_pressure(space_.geometry(batch), functional, inner.data());
    }
    for (int lane = 0; lane < space_.n_lanes(batch); ++lane) {
      const int cell = batch * simd_width + lane;
      result.pressure[cell * n] = means[cell];
      for (std::size_t i = 1; i < n; ++i)
        result.pressure[cell * n + i] = -inner[i - 1][lane];
    }
  }
}

void Reactions::evaluate(const Momentum& momentum, const Momentum::Equation& equation, const Vector& solution,
                         PressureNeed need, Reaction& result) const {
  result.extent = need;
  if (need == PressureNeed::none)
    return;
  const double* means = space_.pressure(solution);
  recover_pressure(momentum, equation, means, result);

  Vector shifted;
  if (kinetic_ != 0) {
    const double mean = add_kinetic_pressure(space_, kinetic_, equation.w, result.pressure);
    shifted.assign(means, means + space_.n_cells());
    for (std::size_t cell = 0; is_closed_ && cell < shifted.size(); ++cell) {
      shifted[cell] -= mean;
      result.pressure[cell * space_.sizes().n_pressures] -= mean;
    }
    means = shifted.data();
  }

  result.forces.clear();
  for (const WallForce& wall : walls_)
    for (const Point& sum : wall.evaluate(momentum, equation, means, result.pressure))
      result.forces.insert(result.forces.end(), sum.begin(), sum.end());
  if (!walls_.empty())
    mpi::sum_each(result.forces, space_.comm());
}

} // namespace emapr
