#pragma once

#include <emapr/algebra/sparse_rows.h>
#include <emapr/forms/equations.h>
#include <emapr/space/pressure_space.h>

namespace emapr {

/// The blocks B and Bᵀ, where B u is −∫∇·u on each cell, and the pressure's free constant. That is −b(u, 1) of Li and
/// Rui, section 2.1, for the one pressure that shrinking leaves in a cell.
class Incompressibility {
public:
  explicit Incompressibility(const Equations& equations);

  /// B Q, for the projection Q onto the free velocities.
  const SparseRows& free_rows() const { return free_rows_; }

  /// B on a batch's cells, with the fixed unknowns.
  const Simd* rows(int batch) const { return &rows_[std::size_t{1} * batch * space_.unknowns_per_cell()]; }

  /// On a batch with the velocity unknowns `u`: force += factor Bᵀ p, and divergence += factor B u. The arrays of
  /// doubles have an entry for each of the rank's cells.
  void add(int batch, double factor, const Simd* u, const double* p, Simd* force, double* divergence) const;

  /// Collective. In each closed piece of the mesh. The second is the transpose of the first.
  void remove_mean_pressure(double* pressure) const;
  void remove_mean_divergence(double* divergence) const;

private:
  const Space& space_;
  PressureLevels levels_;
  SparseRows free_rows_;

  std::vector<Simd> rows_;
};

} // namespace emapr
