#pragma once

#include <emapr/forms/heat_load.h>
#include <emapr/forms/heat_terms.h>
#include <emapr/space/temperature_boundary.h>

namespace emapr {
/// The outward heat flux through each boundary: the given one, or where the temperature is given, the residual's.
class WallHeat {
public:
  WallHeat(const ScalarSpace& space, const BoundaryConditions& boundary, const TemperatureBoundary& fixed);

  /// Of the equation that the rate and the temperature solve.
  Vector evaluate(const HeatTerms& terms, const HeatLoad& load, const Vector& rate, double diffusivity,
                  const Vector& temperature) const;

private:
  void add_reach(const FaceValues& values, const BoundaryFace& face, int wall, const std::vector<bool>& on_wall);

  const ScalarSpace& space_;
  const TemperatureBoundary& fixed_;
  /// Those with a fixed node.
  std::vector<int> batches_;
  /// A wall's test function reaches onto its neighbours. For each wall, ∫ψ ∂θ/∂n over those with a given temperature.
  std::vector<SparseVector> reach_;
};
} // namespace emapr
