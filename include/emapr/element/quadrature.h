#pragma once

#include <emapr/base/point.h>

#include <vector>

namespace emapr {

/// Points of the reference cell. The weights sum to one, so the rule gives a mean.
struct Quadrature {
  std::vector<Point> points;
  std::vector<double> weights;

  int size() const { return static_cast<int>(points.size()); }
};

/// For evaluating at some points without integrating: all weights are zero.
Quadrature unweighted(std::vector<Point> points);

/// Of the rules on a triangle or a tetrahedron that treat all corners alike.
constexpr int highest_symmetric_degree(int dim) {
  return dim == 2 ? 26 : 20;
}

/// Exact for polynomials of any given degree, on a line, a triangle or a tetrahedron.
Quadrature simplex_quadrature(int dim, int degree);

/// The same for one face of the reference cell.
Quadrature face_quadrature(int dim, int face, int degree);

/// For what is no polynomial: loads, boundary data.
constexpr int data_degree(int order) {
  return 2 * order + 3;
}

/// The square of the error in a 3D bubble needs one more.
constexpr int error_degree(int order) {
  return data_degree(order) + 1;
}

} // namespace emapr
