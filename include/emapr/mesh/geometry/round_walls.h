#pragma once

#include <emapr/input/case.h>
#include <emapr/mesh/topology/periodic_links.h>

namespace emapr {

/// Faces of a slip wall that meet at more than this angle, in radians, form a corner. At less, they stand for a smooth
/// wall.
constexpr double corner_angle = 40 * M_PI / 180;

/// From 0 to π, and accurate near both.
inline double angle_between(const Point& a, const Point& b) {
  return std::atan2(norm(cross(a, b)), dot(a, b));
}

/// For the normals of the faces around a point, the first of those that belong to the same smooth wall as each.
std::vector<std::size_t> smooth_groups(const std::vector<Point>& normals);

/// Curves the edges of faceted slip walls, on a straight mesh that one rank holds alone. It leaves corners, and the
/// edges whose cells would fold. The conditions are those of the mesh's boundaries.
void round_slip_walls(const std::vector<BoundaryCondition>& conditions, const PeriodicLinks& links, Mesh& whole);

} // namespace emapr
