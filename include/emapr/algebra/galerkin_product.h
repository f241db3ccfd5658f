#pragma once

#include <emapr/algebra/sparse_rows.h>
#include <emapr/algebra/unknown_layout.h>
#include <emapr/base/table.h>

namespace emapr {

/// This rank's cells' part of Pᵀ A P, summed from the cells' matrices, so that A is never assembled.
class GalerkinProduct {
public:
  /// It keeps references.
  GalerkinProduct(const UnknownLayout& layout, const SparseRows& prolongation);

  /// With the pattern, which is always the same.
  SparseRows zero_matrix() const { return product(transpose(of_cells_), of_cells_); }
  void add_cell(int cell, const Table& matrix, SparseRows& sum);

private:
  const UnknownLayout& layout_;
  const SparseRows& prolongation_;
  /// Each cell's coarse unknowns.
  SparseRows of_cells_;
  std::vector<int> place_;
  Vector restricted_, coarse_;
};

} // namespace emapr
