#pragma once

#include <emapr/forms/equations.h>

namespace emapr {

/// The weighted sum of the terms' tangents, from some fields to the equations of some fields; or its transpose, from
/// those equations back to the fields. It keeps a reference to the equations, and follows their linearization as long
/// as the kind of tangent stays. A batch's unknowns are those of each field in turn.
class Derivative {
public:
  /// It leaves out the terms whose weight is zero. The action is `derivative` or `transposed`.
  Derivative(const Equations& equations, const FieldWeights& weights, FieldSet variables, FieldSet tested,
             Action action = Action::derivative);

  /// Whether it has only terms of mass and diffusion.
  bool is_symmetric_part() const { return is_symmetric_part_; }
  /// Of a cell, in what it takes and in what it gives.
  int n_columns() const { return n_columns_; }
  int n_rows() const { return n_rows_; }

  /// Collective. Call it with the whole of a vector before `apply` is given its batches.
  void prepare(const FieldPointers& x) const;
  /// Sets y to a batch's share of the product, from its unknowns x. Constraints are the caller's business.
  void apply(int batch, const Simd* x, Simd* y) const;

  /// Collective. The same for fields that need not be continuous. `read(batch, u)` sets them, or returns false where
  /// they are zero. `use(batch, functional)` gets the result wherever it may not be zero.
  void apply_to_broken(const std::function<bool(int, CellFields&)>& read,
                       const std::function<void(int, CellFields&)>& use) const;

  /// What it does within the cells, what stands in for its couplings there, or the sum. See Term::add_stand_in.
  enum class CellPart { own, stand_ins, both };

  /// Of a batch, column after column.
  void cell_matrices(int batch, Simd* entries, CellPart part = CellPart::own) const;
  /// The diagonals of those, if it takes the fields that it gives.
  void cell_diagonals(int batch, Simd* entries) const;

  /// The rest, which joins the cells.
  const std::vector<Weighted<FaceCoupling>>& couplings() const { return couplings_; }
  /// The cell matrices of one's L, and of the transpose of its R with the factor.
  void to_faces_matrices(const Weighted<FaceCoupling>& coupling, int batch, Simd* entries) const;
  void from_faces_matrices(const Weighted<FaceCoupling>& coupling, int batch, Simd* entries) const;

private:
  int n_unknowns(FieldId field) const { return equations_.field(field).layout.unknowns_per_cell(); }
  /// Sets u_.
  void expand(int batch, FieldSet fields, const Simd* x) const;
  /// From u_ to result_.
  void apply_terms(int batch) const;

  /// Calls `use(j, field, i)` for each unknown j of a cell, which is the field's i, with u_ set to its function.
  template <typename Use>
  void for_each_function(int batch, FieldSet fields, const Use& use) const;

  const Equations& equations_;
  const Space& space_;
  Action action_;
  FieldSet from_, to_;
  int n_columns_ = 0, n_rows_ = 0;
  bool is_symmetric_part_ = true;
  std::vector<Weighted<Term>> terms_;
  std::vector<Weighted<FaceCoupling>> couplings_;
  /// Of a transpose. The tuned kernels give its cell matrices sooner.
  std::shared_ptr<const Derivative> forward_;
  mutable CellFields u_, result_;
};

} // namespace emapr
