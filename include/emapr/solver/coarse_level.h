#pragma once

#include <emapr/algebra/galerkin_product.h>
#include <emapr/algebra/substructured_factor.h>
#include <emapr/solver/system_layout.h>
#include <emapr/space/lowest_order.h>

namespace emapr {

/// A factor of one field's matrix on the element of order 1, together with some of the field's own unknowns. All is
/// collective but `add_cell`.
class CoarseLevel {
public:
  /// The kept unknowns fill whole stars. It keeps a reference to the layout.
  CoarseLevel(const Space& space, const SystemLayout& layout, const std::vector<bool>& is_kept)
      : layout_(layout), subspace_(lowest_order_subspace(space, layout.cells(), layout.constraints(), true, is_kept)),
        galerkin_(layout.cells(), subspace_.prolongation), factor_(Interface(layout.cells(), subspace_.unknowns)) {}

  /// To set the matrix, call these in turn, the second for each cell.
  void begin_matrix() { matrix_ = galerkin_.zero_matrix(); }
  void add_cell(int cell, const Table& matrix) { galerkin_.add_cell(cell, matrix, matrix_); }
  void factor(Symmetry symmetry) { factor_.factor(std::exchange(matrix_, {}), symmetry); }

  /// Takes this rank's contribution to a right-hand side, and leaves P (Pᵀ A P)⁻¹ Pᵀ of it.
  void solve(Vector& x) {
    on_subspace_.assign(subspace_.unknowns.size(), 0);
    subspace_.prolongation.add_transposed(1, x.data(), on_subspace_.data());
    factor_.solve(on_subspace_.data());
    subspace_.prolongation.multiply(on_subspace_.data(), x.data());
    layout_.constraints().project(x);
  }

  const FactorSize& size() const { return factor_.size(); }

private:
  const SystemLayout& layout_;
  Subspace subspace_;
  GalerkinProduct galerkin_;
  SubstructuredFactor factor_;
  SparseRows matrix_;
  Vector on_subspace_;
};

} // namespace emapr
