#pragma once

#include <emapr/element/quadrature.h>
#include <emapr/space/cell_points.h>
#include <emapr/space/space.h>

namespace emapr {

/// Fields at the same reference points in each cell of a batch. Each function computes its array anew.
class CellValues {
public:
  CellValues(const Space& space, std::vector<Point> points);

  int n_points() const { return static_cast<int>(at_.points().size()); }
  /// Moves on to a batch. The functions that need a velocity may be called only after one of the last two.
  void reinit(int batch);
  void reinit(int batch, const double* velocity);
  void reinit(int batch, const Vector& velocity) { reinit(batch, velocity.data()); }

  /// That velocity, which may be changed.
  CellField& field() { return field_; }

  /// ρ: see CurvedBatch. It is 1 in straight cells.
  Simd volume_ratio(int point) const { return is_curved() ? curved_->map(point).volume_ratio : Simd{} + 1; }

  /// u, as [point][component]
  const Simd* velocity();
  /// Πu, as [point][component]
  const Simd* reconstructed();
  /// u*: one of the two above.
  const Simd* starred() { return space_.reconstructs() ? reconstructed() : velocity(); }
  /// ∂_e u_c, as [point][e][c]
  const Simd* gradient();
  /// ∇·u*
  const Simd* starred_divergence();
  /// From all pressure coefficients, cell by cell.
  const Simd* pressure(const Vector& coefficients);
  /// A field of P_k with n components, from [cell][node][component] to [point][component].
  const Simd* nodal(const Vector& values, int n);
  /// The same for one component, as a copy.
  std::vector<Simd> scalar(const Vector& values) {
    nodal(values, 1);
    return nodal_;
  }
  /// x, as [point][component]
  const Simd* positions();

private:
  bool is_curved() const { return space_.geometry(batch_).curved != nullptr; }
  /// The table's first columns, applied to a vector for each.
  void evaluate(const Table& table, int columns, const Simd* coefficients, std::vector<Simd>& result) const;
  std::array<Simd, 3 * largest_element.n_nodes> reconstructed_at_nodes() const;
  void find_curved_divergence();

  const Space& space_;
  LazyTabulation at_;
  std::optional<CellPoints> curved_;
  int batch_ = 0;
  CellField field_{};
  std::vector<Simd> velocity_, reconstructed_, gradient_, divergence_, pressure_, nodal_, positions_;
};

/// For a load from a user's field. All cells take one rule, so that none depends on its batch.
inline int load_degree(const Space& space) {
  return space.has_curved_batches() ? curved_degree(space.sizes().order) : data_degree(space.sizes().order);
}

/// One cell's vector from an array of [point][component].
inline Point point_of(const Simd* values, int dim, int point, int lane) {
  const Simd* vector = values + std::ptrdiff_t{point} * dim;
  return {vector[0][lane], vector[1][lane], dim == 3 ? vector[2][lane] : 0};
}

/// ∇ × u from ∂_e u_c as [e][c]. In 2D only the last component is not zero.
inline std::array<Simd, 3> curl(const Simd* gradient, int dim) {
  if (dim == 2)
    return {Simd{}, Simd{}, gradient[1] - gradient[2]};
  return {gradient[5] - gradient[7], gradient[6] - gradient[2], gradient[1] - gradient[3]};
}

} // namespace emapr
