#include <emapr/algebra/assembly.h>
#include <emapr/algebra/galerkin_product.h>

namespace emapr {

GalerkinProduct::GalerkinProduct(const UnknownLayout& layout, const SparseRows& prolongation)
    : layout_(layout), prolongation_(prolongation), of_cells_(product(incidence_of(layout), prolongation)),
      place_(prolongation.n_columns) {
  std::fill(of_cells_.values.begin(), of_cells_.values.end(), 0);
}

void GalerkinProduct::add_cell(int cell, const Table& matrix, SparseRows& sum) {
  const std::size_t n = matrix.rows();
  const std::size_t m = of_cells_.start[cell + 1] - of_cells_.start[cell];
  const int* unknowns = of_cells_.columns.data() + of_cells_.start[cell];
  for (std::size_t i = 0; i < m; ++i)
    place_[unknowns[i]] = static_cast<int>(i);
  // Calls use(fine, coarse, weight) for the entries of the cell's P.
  const auto for_each_entry = [&](const auto& use) {
    for (int i = 0; i < matrix.rows(); ++i) {
      const int row = layout_.unknowns(cell)[i];
      for (std::size_t e = prolongation_.start[row]; e < prolongation_.start[row + 1]; ++e)
        use(i, place_[prolongation_.columns[e]], prolongation_.values[e]);
    }
  };
  restricted_.assign(m * n, 0);
  for_each_entry([&](int fine, int coarse, double weight) {
    for (std::size_t j = 0; j < n; ++j)
      restricted_[coarse * n + j] += weight * matrix.row(fine)[j];
  });
  coarse_.assign(m * m, 0);
  for_each_entry([&](int fine, int coarse, double weight) {
    for (std::size_t i = 0; i < m; ++i)
      coarse_[i * m + coarse] += weight * restricted_[i * n + fine];
  });
  for (std::size_t i = 0; i < m; ++i)
    sum.add_to_row(unknowns[i], unknowns, &coarse_[i * m], m);
}

} // namespace emapr
