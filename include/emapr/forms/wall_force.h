#pragma once

#include <emapr/forms/hydrostatic.h>
#include <emapr/forms/residual.h>
#include <emapr/forms/viscosity.h>

namespace emapr {

/// The momentum equation at a solution, without its pressure.
struct SolvedMomentum {
  const Equations& equations;
  const Residual& residual;
  /// The fields at which the terms are taken.
  const FieldPointers& w;
  const Viscosity& viscosity;
};

/// The force and torque of the fluid on one boundary.
class WallForce {
public:
  /// Collective. `wall` is an index into Mesh::boundaries. It keeps references to the space and the conditions.
  WallForce(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary, int wall);

  /// Marks the batches whose pressure it reads.
  void watch(std::vector<bool>& batches) const;

  /// This rank's part of the force, then of the torque about the origin. `cell_pressures` are the cells' means of the
  /// solver's unknown, and `pressure` has the coefficients of the true one.
  std::array<Point, 2> evaluate(const SolvedMomentum& equation, const double* cell_pressures,
                                const Vector& pressure) const;

  /// What that reads of one batch. The fields are those that the viscosity reads.
  struct Input {
    const CellField& residual;
    const CellFields& fields;
    const Viscosity& viscosity;
    const double* cell_pressures;
    const Vector& pressure;
  };
  bool touches(int batch) const { return find(batch) != nullptr; }
  /// Whether it reads more of it than the residual and the mean pressures.
  bool integrates(int batch) const { return touches(batch) && !find(batch)->sites.empty(); }
  /// Each cell's part of the sum of those six numbers with these weights.
  Simd weighted(int batch, const Input& input, const double* weights) const;

  /// Collective. The whole of what `evaluate` would give for a fluid at rest under a pressure, which has these
  /// coefficients. Each piece adds a level of its own to the exact one. What cancels, such as a level on a closed
  /// body, is exactly zero.
  std::array<Point, 2> hydrostatic(const HydrostaticPressure& exact, const Vector& levels,
                                   const Vector& pressure) const;

private:
  struct WallNode {
    int lane, node;
    Point position;
  };
  /// A point of a boundary face, with the test function there, and the same for the torque.
  struct Site {
    FacePoint point;
    bool is_own;
    /// Null unless the face is periodic, and of another boundary.
    const RigidMotion* onto_partner;
    double test;
    Point lever;

    /// The force and the torque that a traction there adds.
    std::array<Point, 2> share(const Point& traction) const;
  };
  struct Batch {
    int index;
    /// With no face sealed, since a seal takes the pressure out of the residual, and no node turned.
    BatchGeometry geometry;
    CellUnknowns divergence;
    std::vector<WallNode> nodes;
    std::vector<Site> sites;
  };

  void add_cell(int cell, const std::vector<bool>& on_wall, Batch& batch) const;
  void add_sites(int cell, int face, const std::vector<WallNode>& nodes, Batch& batch) const;
  const Batch* find(int index) const;
  /// The force and the torque of one point of a face.
  std::array<Point, 2> share_of(const Site& site, const Input& input) const;
  /// Calls `add(lane, share)` with each node's and each point's.
  template <typename Add>
  void for_each_share(const Batch& batch, const Input& input, const Add& add) const;

  const Space& space_;
  const BoundaryConditions& boundary_;
  int wall_;
  /// Whether the wall fixes velocities, so that they have a residual.
  bool reacts_;
  double kinetic_;
  FaceValues values_;
  std::vector<Batch> batches_;
};

} // namespace emapr
