#pragma once

#include <emapr/forms/term.h>

namespace emapr {

/// −(f, v*) for the uniform force f that holds the mean velocity along the periodic directions.
///
/// It is f = f_last + K (U − mean u*), with a K that outweighs all other terms by 10⁶: the augmented Lagrangian method.
/// So the mean is off by 10⁻⁶ of what the change of the force would make of it, and not at all once that has settled.
class MeanVelocity final : public Term, private FaceCoupling {
public:
  /// Collective. It keeps a reference to the space. Throws an InputError if the case does not fit.
  MeanVelocity(const Case& settings, const Space& space, double viscosity);

  /// Collective. For terms that are taken at θ u + (1 − θ) old, where u is to have the mean.
  void set_step(const Point& last_force, double theta, const Vector& old);

  /// Collective. In that step, given the velocity at which its terms are taken.
  Point force(const double* velocity) const;
  /// Adds this rank's part of the gradient of its product with a vector.
  void add_force_gradient(const Point& weights, Vector& velocity) const;
  double magnitude() const { return norm(last_force_); }

  void add_residual(int batch, double factor, const CellFields& w, CellFields& result) const override;
  void add_derivative(int /*batch*/, double /*factor*/, const CellFields& /*u*/,
                      CellFields& /*result*/) const override {}
  void add_transposed(int /*batch*/, double /*factor*/, const CellFields& /*v*/,
                      CellFields& /*result*/) const override {}
  std::vector<const FaceCoupling*> couplings() const override { return {this}; }

private:
  /// Collective. Its part along the directions.
  Point mean_of(const double* velocity) const;

  // The values are K (mean u* − U) along each direction, without U for a derivative.
  const UnknownLayout& layout() const override { return layout_; }
  bool reads_nodes_only() const override { return false; }
  bool is_global() const override { return true; }
  bool touches(int /*batch*/) const override { return true; }
  void to_faces(int batch, Action action, const CellFields& u, Simd* values) const override;
  void from_faces(int batch, Action action, double factor, const Simd* values, CellFields& result) const override;

  const Space& space_;
  /// Orthonormal.
  std::vector<Point> directions_;
  UnknownLayout layout_;
  /// For each, the functional ∫v*·direction over the fluid.
  std::vector<StoredFields> integrals_;
  /// The volumes of the fluid's cells, by batch.
  std::vector<Simd> volumes_;
  double stiffness_;
  Point wanted_, target_, last_force_;
  mutable CellFields scratch_;
};

} // namespace emapr
