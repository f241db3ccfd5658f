#pragma once

#include <emapr/forms/viscosity.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

/// The flow at the nodes of each face of some boundaries. Vectors are as [face][node][component].
class WallSamples {
public:
  /// It keeps the setup's references. The faces are this rank's, and by default those of BoundaryConditions.
  explicit WallSamples(const StatisticSetup& setup) : WallSamples(setup, setup.boundary.faces()) {}
  WallSamples(const StatisticSetup& setup, std::vector<BoundaryFace> faces);

  const std::vector<BoundaryFace>& faces() const { return faces_; }

  /// In the reference face.
  const std::vector<Point>& nodes() const { return nodes_; }
  /// The mean over a flat face of each node's function.
  const Vector& weights() const { return weights_; }
  const FaceValues& values() const { return values_; }

  /// Collective. The part of −ρν(∇u + ∇uᵀ)n that lies along the face, with three components. The state gives the time
  /// and the scalars.
  Vector shear_stresses(const Vector& velocity, const State& state) const;

  /// Two components: a scalar, by its index in the state, and its outward flux by diffusion.
  Vector scalar(std::size_t index, const State& state) const;

  /// Saves or restores a vector with this many components.
  void persist(Archive& archive, const std::string& name, int n_components, Vector& samples) const;

  /// Collective. Interpolates such a vector, of up to 3 components, from the walls of an earlier mesh.
  Vector carry(const WallSamples& earlier, const Transfer& transfer, int n_components, const Vector& samples) const;

private:
  /// With the same room for each face of each cell.
  Vector by_cells(const Vector& samples, int n_components) const;
  std::size_t place_in_cells(std::size_t sample, int n_components) const;
  void read_scalars(int batch, FieldSet scalars, const State& state, CellFields& fields) const;

  StatisticSetup setup_;
  std::vector<BoundaryFace> faces_;
  mutable Viscosity viscosity_;
  std::vector<Point> nodes_;
  Vector weights_;
  FaceValues values_;
};

} // namespace emapr
