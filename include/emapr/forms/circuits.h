#pragma once

#include <emapr/forms/term.h>
#include <emapr/space/boundary_conditions.h>

#include <map>

namespace emapr {

/// (p₀ − p_d) ∫v*·n for each open boundary with a circuit. With its outward flux Q and its given pressure p_d,
///   p₀ = p_c + R Q,   C p_c′ = Q − (p_c − p_d)/R_d.
/// A step eliminates p_c, which leaves a term of rank one in Q. It goes beyond the paper. Vectors of p_c have an entry
/// for each boundary of the mesh.
class Circuits final : public Term, private FaceCoupling {
public:
  /// Collective. It keeps references. Until the first `set_step`, the circuits are steady.
  Circuits(const Space& space, const BoundaryConditions& boundary);

  Vector initial_pressures() const;

  /// With p_c′ = σ p_c + history, and the other terms at the time t and at θ p_c + (1 − θ) old.
  void set_step(double t, double sigma, double theta, const Vector& history, const Vector& old);

  /// Collective. The p_c at the end of that step, from the velocities at its start and its end.
  Vector pressures_after(const Vector& old, const Vector& velocity) const;

  /// For a perturbation with p_c′ = σ p_c − stored, and without data. With σ = 0 they are steady again.
  void set_shift(double sigma);
  /// Adds this rank's part of the force that those stored pressures put on the fluid.
  void add_force_of(const Vector& stored, Vector& force) const;
  /// Collective. The p_c of that perturbation, from its velocity.
  Vector shifted_pressures(const Vector& stored, const Vector& velocity) const;

  /// The force that the largest stored pressure puts on a cell.
  double magnitude() const;

  void add_residual(int batch, double factor, const CellFields& w, CellFields& result) const override;
  void add_derivative(int /*batch*/, double /*factor*/, const CellFields& /*u*/,
                      CellFields& /*result*/) const override {}
  void add_transposed(int /*batch*/, double /*factor*/, const CellFields& /*v*/,
                      CellFields& /*result*/) const override {}
  std::vector<const FaceCoupling*> couplings() const override { return {this}; }

private:
  /// At the time of the terms, p_c = p_d + offset + impedance · Q.
  struct Outlet {
    int boundary;
    Circuit circuit;
    double impedance;
    double offset = 0, outside = 0, old = 0;
  };

  /// The functionals ∫v*·n over the faces of one place in a batch's cells, and each one's outlet.
  struct Fluxes {
    CellField functional{};
    std::array<int, simd_width> outlets{};
  };

  static std::vector<Outlet> outlets_of(const BoundaryConditions& boundary);
  int outlet_of(int boundary) const;
  /// Collective. Each boundary's Q.
  Vector fluxes_of(const Vector& velocity) const;
  static double impedance_of(const Circuit& circuit, double sigma);
  Numbering number_outlets() const;

  // The values on the faces are the (R + impedance) Q.
  const UnknownLayout& layout() const override { return layout_; }
  bool reads_nodes_only() const override { return false; }
  bool is_global() const override { return true; }
  bool touches(int batch) const override { return !fluxes_[batch].empty(); }
  void to_faces(int batch, Action action, const CellFields& u, Simd* values) const override;
  void from_faces(int batch, Action action, double factor, const Simd* values, CellFields& result) const override;

  const Space& space_;
  const BoundaryConditions& boundary_;
  std::vector<Outlet> outlets_;
  UnknownLayout layout_;
  /// By batch and face.
  std::vector<std::map<int, Fluxes>> fluxes_;
  double theta_ = 1;
};

/// Null if no boundary has a circuit.
std::shared_ptr<Circuits> make_circuits(const Space& space, const BoundaryConditions& boundary);

} // namespace emapr
