#pragma once

#include <emapr/forms/viscosity.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

/// The flow at the nodes of each face of BoundaryConditions::faces. Vectors are as [face][node][component].
class WallSamples {
public:
  /// It keeps the setup's references.
  explicit WallSamples(const StatisticSetup& setup);

  /// In the reference face.
  const std::vector<Point>& nodes() const { return nodes_; }
  const FaceValues& values() const { return values_; }

  /// Collective. The part of −ρν(∇u + ∇uᵀ)n that lies along the face, with three components. The state gives the time
  /// and the temperature.
  Vector shear_stresses(const Vector& velocity, const State& state) const;

  /// The temperature, and the outward flux by conduction.
  Vector heat(const State& state) const;

  /// Saves or restores a vector with this many components.
  void persist(Archive& archive, const std::string& name, int n_components, Vector& samples) const;

private:
  Vector own_shear_stresses(const Vector& velocity, const State& state) const;
  NodalValues temperatures(int batch, const State& state) const;

  StatisticSetup setup_;
  Viscosity viscosity_;
  std::vector<Point> nodes_;
  FaceValues values_;
};

} // namespace emapr
