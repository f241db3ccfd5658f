#include <emapr/base/rigid_motion.h>

#include <algorithm>

namespace emapr {
namespace {

Point unit_vector(int axis) {
  return Rotation().rows[axis];
}

} // namespace

Rotation Rotation::inverse() const {
  return {{(*this)(unit_vector(0)), (*this)(unit_vector(1)), (*this)(unit_vector(2))}};
}

double Rotation::angle() const {
  const Point skew(rows[2][1] - rows[1][2], rows[0][2] - rows[2][0], rows[1][0] - rows[0][1]);
  return std::atan2(norm(skew), rows[0][0] + rows[1][1] + rows[2][2] - 1);
}

// The rows of R − I lie across the axis, at any angle.
Point Rotation::axis() const {
  Point longest;
  for (int i = 0; i < 3; ++i) {
    const int next = (i + 1) % 3;
    const Point along = cross(rows[i] - unit_vector(i), rows[next] - unit_vector(next));
    longest = norm(along) > norm(longest) ? along : longest;
  }
  return 1 / norm(longest) * longest;
}

Rotation operator*(const Rotation& a, const Rotation& b) {
  return {{b.back(a.rows[0]), b.back(a.rows[1]), b.back(a.rows[2])}};
}

// Rodrigues's formula.
Rotation rotation_between(const Point& from, const Point& to, const Point& axis) {
  const double angle = std::atan2(dot(cross(from, to), axis), dot(cross(axis, from), cross(axis, to)));
  Rotation rotation;
  for (int i = 0; i < 3; ++i) {
    const Point along = axis[i] * axis;
    rotation.rows[i] =
        along + std::cos(angle) * (unit_vector(i) - along) - std::sin(angle) * cross(axis, unit_vector(i));
  }
  return rotation;
}

void extend_basis(std::vector<Point>& basis, Point vector, double least) {
  for (const Point& direction : basis)
    vector += -dot(vector, direction) * direction;
  if (norm(vector) > least)
    basis.push_back(1 / norm(vector) * vector);
}

std::vector<Point> directions_across(const Point& axis, int dim) {
  std::vector<Point> basis{axis};
  for (int c = 0; c < dim; ++c)
    extend_basis(basis, unit_vector(c), 0.1);
  return {basis.begin() + 1, basis.end()};
}

} // namespace emapr
