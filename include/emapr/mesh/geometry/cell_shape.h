#pragma once

#include <emapr/mesh/geometry/lattice.h>
#include <emapr/mesh/measures.h>

#include <algorithm>

namespace emapr {

/// The derivative of a cell's map at one point.
struct Jacobian {
  /// ∂x/∂x̂_a. In 2D the last is the unit vector along z.
  std::array<Point, 3> columns;

  double determinant() const { return dot(cross(columns[0], columns[1]), columns[2]); }
  /// The rows of the inverse, ∇x̂_a.
  std::array<Point, 3> inverse() const;
  /// The step in the reference cell that gives this one in space.
  Point solve(const Point& step) const;
  /// The outward normal of a face. Its mean over the reference face has the face's area as its length.
  Point outward_area(int dim, int face) const;
};

/// False for a straight cell.
inline bool any_bend(const Bends& bends) {
  return !std::all_of(bends.begin(), bends.end(), is_zero);
}

/// The degree of the lattice that has as many points. They must not be empty.
int degree_of(int dim, const Details& details);
/// The polynomial of some details at a point.
Point detail_at(int dim, const Details& details, const Barycentric& at);

/// The map from the reference cell onto a cell: x = Σ λ_i corner_i + 4 Σ λ_a λ_b bend_ab + the details.
struct CellShape {
  int dim = 2;
  std::array<Point, 4> corners;
  Bends bends;
  Details details = {};

  bool is_curved() const { return any_bend(bends) || !details.empty(); }
  /// Of the polynomial.
  int degree() const { return details.empty() ? 2 : degree_of(dim, details); }
  /// The point x for a point of the reference cell.
  Point map(const Point& reference) const;
  Jacobian jacobian(const Point& reference) const;
  /// That of the straight cell with these corners.
  Jacobian straight_jacobian() const;
  /// The inverse of `map`. Far from a curved cell, it is that of the straight one.
  Point inverse_map(const Point& x) const;
  /// A box around the points whose barycentric coordinates are at least −reach.
  Bounds bounds(double reach) const;
  /// The least ratio of the map's determinant to the straight cell's, and a quicker test of it.
  double least_jacobian() const;
  bool has_jacobian_above(double ratio) const;
  /// Whether the map folds over, or nearly.
  bool is_tangled() const { return !has_jacobian_above(1e-3); }
  /// Whether the straight cell has the other orientation. A thin part of a sound cell can, and the forms cannot use it.
  bool is_inside_out() const {
    return !(jacobian(1.0 / (dim + 1) * Point(1, 1, dim - 2)).determinant() * straight_jacobian().determinant() > 0);
  }
  /// ∇λ for each corner of the straight cell.
  std::array<Point, 4> barycentric_gradients() const;
};

/// The barycentric coordinates of a point of the reference cell.
inline std::array<double, 4> corner_weights(const Point& x) {
  return {1 - x[0] - x[1] - x[2], x[0], x[1], x[2]};
}

/// The inverse of corner_weights.
inline Point reference_point(const Barycentric& weights) {
  return {weights[1], weights[2], weights[3]};
}

/// Corner 0 is the origin, and corner i the i-th unit vector.
inline Point reference_corner(int corner) {
  return {corner == 1 ? 1.0 : 0.0, corner == 2 ? 1.0 : 0.0, corner == 3 ? 1.0 : 0.0};
}

/// A copy, with the corners in the cell's order, that needs the mesh no more.
CellShape shape_of(const Mesh& mesh, const Cell& cell);
/// Makes the cell straight if they are all zero.
void set_bends(Mesh& mesh, Cell& cell, const Bends& bends, const Details& details = {});
/// Leaves the quadratic parts.
void drop_details(Mesh& mesh);
void straighten(Mesh& mesh);

} // namespace emapr
