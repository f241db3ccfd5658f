#pragma once

#include <emapr/forms/residual_fluxes.h>
#include <emapr/forms/scalar_load.h>

#include <map>
#include <set>

namespace emapr {

/// The terms of the wall fluxes that depend on scalars, by boundary.
using WallFluxTerms = std::map<int, std::shared_ptr<Term>>;
WallFluxTerms make_wall_fluxes(const Scalar& scalar);

/// A scalar's outward flux through each boundary. That of faces towards a solid is from the fluid into it.
class ScalarFluxes {
public:
  /// Collective. It keeps references.
  ScalarFluxes(const Scalar& scalar, const ScalarLoad& load, const WallFluxTerms& walls);

  /// Whether `evaluate` needs a residual.
  bool needs_residual() const { return is_given_ || interface_; }

  /// Collective. At a solution, whose terms were taken at w.
  Vector evaluate(const Equations& equations, const std::optional<Residual>& residual, const FieldPointers& w) const;

  /// Collective. The mean flux of each face with a given value or towards a solid, as [cell][face]. They add up to
  /// those of the boundaries.
  Vector evaluate_faces(const Residual& residual, const FieldPointers& w) const;

  /// Adds the gradient of their sum with a weight for each boundary, at a steady solution.
  void add_gradient(const Equations& equations, const Vector& weights, FieldGradient& gradient) const;

  /// Collective. Adds amounts at the nodes with a given value, each rank's own, to the fluxes of their boundaries.
  void add_at_nodes(const Vector& amounts, double factor, Vector& fluxes) const;

private:
  /// The boundaries with a law, each with the batches that it touches on this rank.
  std::set<std::pair<int, int>> batches_of_laws() const;

  const Scalar& scalar_;
  const ScalarLoad& load_;
  const WallFluxTerms& walls_;
  /// Whether any boundary gives a value.
  bool is_given_;
  ResidualFluxes given_;
  std::optional<ResidualFluxes> interface_;
};

} // namespace emapr
