#include <emapr/base/mpi.h>
#include <emapr/solver/stopping.h>

namespace emapr {

BlockNorms block_norms(const Space& space, const Vector& x) {
  Vector squares{local_dot(x.data(), x.data(), space.numbering().n_owned),
                 local_dot(space.pressure(x), space.pressure(x), space.n_cells())};
  mpi::sum_each(squares, space.comm());
  return {std::sqrt(squares[0] / space.numbering().n_global),
          std::sqrt(squares[1] / static_cast<double>(space.mesh().n_global_cells))};
}

// A pressure p on a cell pushes the velocity by D⁻¹Bᵀp before the neighbours' cancel it, and a force like a pressure
// of |f| h. A velocity u needs a pressure of (σL + ν/h) u to stop it.
BlockNorms round_off(const BlockSystem& system, const Vector& solution, double largest_force) {
  constexpr double epsilon = 2e-15;
  const Space& space = system.space();
  const double* pressure = space.pressure(solution);
  const Vector& push = system.push_of_pressure();
  double square = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const double size =
        std::abs(pressure[cell]) + largest_force / space.geometry(cell / simd_width).inverse_size[cell % simd_width];
    square += size * size * push[cell];
  }
  const double h = space.typical_cell_size();
  const double resistance = system.weights().mass * space.measures().diameter + system.weights().viscous / h;
  const double velocity = epsilon * std::sqrt(mpi::sum(square, space.comm()) / space.numbering().n_global);
  return {velocity, resistance * (velocity + epsilon * block_norms(space, solution).velocity)};
}

} // namespace emapr
