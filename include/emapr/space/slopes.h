#pragma once

#include <emapr/space/space.h>

// The gradients of functions of a batch that have a value in each lane, by central differences. They are exact for a
// function of degree 2. Each leaves the variables as they were.
namespace emapr {

/// For a function that is linear in a variable. It outweighs all other terms, so that none rounds the result.
constexpr double linear_step = 0x1p100;

/// slopes += ∂f/∂x, for n variables.
template <typename Function>
void add_slopes(Simd* x, int n, double step, const Function& f, Simd* slopes) {
  for (int i = 0; i < n; ++i) {
    const Simd middle = x[i];
    x[i] = middle + step;
    const Simd above = f();
    x[i] = middle - step;
    slopes[i] += (above - f()) / (2 * step);
    x[i] = middle;
  }
}

/// The same for the entries of a velocity, which gives a functional; or for those of a functional, which gives a
/// velocity.
template <typename Function>
void add_slopes(CellField& u, const ElementSizes& sizes, double step, const Function& f, CellField& slopes) {
  add_slopes(u.coefficients.data(), sizes.dim * sizes.n_scalars, step, f, slopes.coefficients.data());
  add_slopes(u.remainder.data(), sizes.dim * sizes.n_nodes, step, f, slopes.remainder.data());
}

/// The same for a batch's part of a vector that has equally many entries for each cell.
template <typename Function>
void add_cell_slopes(const Space& space, int batch, Vector& by_cells, double step, const Function& f, Vector& slopes) {
  EMAPR_ASSERT(slopes.size() == by_cells.size());
  const std::size_t width = by_cells.size() / space.n_cells();
  for (std::size_t i = 0; i < width; ++i) {
    const auto at = [&](int lane) { return (std::size_t{simd_width} * batch + lane) * width + i; };
    Simd x{};
    for (int lane = 0; lane < space.n_lanes(batch); ++lane)
      x[lane] = by_cells[at(lane)];
    const auto store = [&] {
      for (int lane = 0; lane < space.n_lanes(batch); ++lane)
        by_cells[at(lane)] = x[lane];
    };
    Simd slope{};
    add_slopes(
        &x, 1, step, [&] { return store(), f(); }, &slope);
    store();
    for (int lane = 0; lane < space.n_lanes(batch); ++lane)
      slopes[at(lane)] += slope[lane];
  }
}

} // namespace emapr
