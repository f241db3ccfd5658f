#pragma once

#include <emapr/analysis/steady_equations.h>

namespace emapr {

/// T = (σM + J)⁻¹ M, or the same with Jᵀ, for a real pole σ. A mode of λMx + Jx = 0 has T x = x/(σ − λ). The pressure
/// and the constraints have no mass, so theirs have the eigenvalue 0. All is collective.
///
/// A *whole* vector is as in SystemLayout, and then has each boundary's p_c if there are circuits. A *packed* one has
/// only the owned unknowns that have a mass, scaled so that its square is about its energy.
class ShiftedInverse {
public:
  /// It keeps a reference.
  ShiftedInverse(SteadyEquations& equations, Action action);
  /// Leaves the circuits steady again.
  ~ShiftedInverse();
  ShiftedInverse(const ShiftedInverse&) = delete;
  ShiftedInverse& operator=(const ShiftedInverse&) = delete;

  MPI_Comm comm() const { return problem_.space.comm(); }
  double pole() const { return pole_; }
  /// A positive one, before the first `apply`. It shifts the problem's circuits too.
  void set_pole(double pole);

  /// From a packed vector to a whole one, with about that relative error. Throws a RunError.
  Vector apply(const Vector& packed, double tolerance);

  Vector pack(const Vector& whole) const;
  /// Packed white noise, which is the same on any number of ranks.
  Vector noise(int seed) const;
  FieldVectors fields_of(Vector whole) const;
  /// zᵀ M x, for a whole vector of the transposed operator and one of the plain.
  double mass_product(const Vector& z, const Vector& x);

private:
  /// Of the unknowns of SystemLayout, and where the circuits' begin.
  std::ptrdiff_t n_flow() const { return equations_.layout().size(); }
  Vector unpack(const Vector& packed) const;

  SteadyEquations& equations_;
  Problem& problem_;
  Action action_;
  double pole_ = 0;
  /// By boundary, or none.
  Vector compliances_;
  /// For each packed entry, its place in a whole vector and its factor.
  std::vector<std::size_t> places_;
  Vector weights_;
};

} // namespace emapr
