#pragma once

#include <emapr/forms/convection.h>
#include <emapr/forms/load.h>
#include <emapr/input/case.h>

namespace emapr {

/// The factors of d_h, a and c_h in a sum.
struct Weights {
  double mass = 0;
  double viscous = 0;
  double convection = 0;

  Weights symmetric() const { return {mass, viscous, 0}; }
};

/// The velocity terms of the momentum equation, over all cells. Vectors that it adds to get this rank's part only.
class Momentum {
public:
  Momentum(const Space& space, const Discretization& discretization);

  double alpha() const { return alpha_; }

  /// From now on the convection is c_h(a, ·, v); with `newton`, its derivative c_h(a, ·, v) + c_h(·, a, v).
  void linearize_at(const Vector& a, bool newton);

  /// The terms of one equation: load(v) − d_h(rate, v) − ν a(w, v) − c_h(a, w, v), the last only if `convects`.
  struct Equation {
    const Load& load;
    const Vector* rate;
    double viscosity;
    bool convects;
    const Vector& w;
  };

  void add_residual(const Equation& equation, Vector& residual) const;

  /// All pressure coefficients, cell by cell: the means in `solution`, and the rest from the inner functions'
  /// equations.
  Vector full_pressure(const Equation& equation, const Vector& solution) const;

  /// result += the weighted sum applied to x, with no matrix.
  void apply(const Weights& weights, const Vector& x, Vector& result) const;

  /// The same sum as a batch's matrices: column j is columns[j].
  void cell_matrices(const Weights& weights, int batch, std::vector<CellUnknowns>& columns) const;

private:
  void cell_residual(const Equation& equation, int batch, CellField& residual) const;
  void cell_apply(const Weights& weights, int batch, const CellField& u, CellField& result) const;
  const Simd* advection(int batch) const { return &advection_[std::size_t{1} * batch * convection_->advection_size()]; }

  const Space& space_;
  double alpha_;
  std::unique_ptr<Term> mass_, viscous_;
  std::unique_ptr<Convection> convection_;
  std::vector<Simd> advection_;
  bool is_newton_ = false;
  /// The coefficients and remainder of a, batch by batch, for Newton's second term.
  std::vector<Simd> advected_;
  mutable std::vector<Simd> scratch_;
};

} // namespace emapr
