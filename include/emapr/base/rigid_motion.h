#pragma once

#include <emapr/base/point.h>

#include <vector>

namespace emapr {

/// An orthogonal matrix that turns vectors. In 2D its axis is z.
struct Rotation {
  std::array<Point, 3> rows{Point(1, 0, 0), Point(0, 1, 0), Point(0, 0, 1)};

  Point operator()(const Point& v) const { return {dot(rows[0], v), dot(rows[1], v), dot(rows[2], v)}; }
  /// The inverse, applied to v.
  Point back(const Point& v) const { return v[0] * rows[0] + v[1] * rows[1] + v[2] * rows[2]; }
  Rotation inverse() const;
  bool is_identity() const { return rows == Rotation().rows; }

  /// From 0 to π.
  double angle() const;
  /// Of length 1, and of either sign. Not for the identity.
  Point axis() const;
};

/// First b, then a.
Rotation operator*(const Rotation& a, const Rotation& b);

/// The one about an axis of length 1 that takes the direction of `from`, as seen along that axis, to that of `to`.
Rotation rotation_between(const Point& from, const Point& to, const Point& axis);

/// x ↦ rotation x + translation
struct RigidMotion {
  Point translation;
  Rotation rotation = {};

  Point operator()(const Point& x) const { return rotation(x) + translation; }
  RigidMotion inverse() const { return {-1 * rotation.back(translation), rotation.inverse()}; }
};

/// Appends to an orthonormal basis what is new in a vector, unless that is shorter than `least`.
void extend_basis(std::vector<Point>& basis, Point vector, double least);

/// The directions across an axis of length 1 that a space of this dimension has.
std::vector<Point> directions_across(const Point& axis, int dim);

} // namespace emapr
