#pragma once

#include <emapr/space/boundary_conditions.h>

namespace emapr {

/// The pressure level + gradient·(x − origin). With the force `gradient`, and as the pressure of the open boundaries,
/// it moves nothing. So it is taken out of the data before a solve, where its round-off would drown a slow flow, and
/// put back into the pressure and the forces afterwards.
struct HydrostaticPressure {
  Point origin;
  double level = 0;
  Point gradient;

  double operator()(const Point& x) const { return level + dot(gradient, x - origin); }
};

/// Finds the hydrostatic part of a body force and of the boundary pressures, from their values at a few points. The
/// points, and so the results, are the same on every rank and on any number of ranks.
class HydrostaticSplit {
public:
  /// Collective.
  HydrostaticSplit(const Space& space, const BoundaryConditions& boundary);

  /// A point of an open boundary, or in a closed domain one of the mesh.
  const Point& origin() const { return origin_; }

  /// For the body force `force + uniform` at a time. The level of a closed domain is 0. It does not communicate, and
  /// throws what a field's function does.
  HydrostaticPressure at(const Field& force, const Point& uniform, double t) const;

private:
  /// A point of an open boundary.
  struct Opening {
    std::int64_t face_id;
    int boundary;
    Point position;
  };

  double pressure_at(const Opening& opening, double t) const;
  Point constant_part(const Field& force, const Point& uniform, double t) const;
  bool is_borne_by_openings(const Point& gradient, double t) const;

  const std::vector<BoundaryCondition>& conditions_;
  int dim_;
  /// Whether the discrete pressure can balance a constant force exactly.
  bool balances_constant_force_;
  Point origin_;
  std::vector<Point> inner_points_;
  std::vector<Opening> openings_;
  /// An orthonormal basis of the directions in which no pressure can balance a force, since it is periodic.
  std::vector<Point> periods_;
};

} // namespace emapr
