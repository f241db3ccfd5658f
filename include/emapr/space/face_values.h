#pragma once

#include <emapr/element/quadrature.h>
#include <emapr/space/space.h>

namespace emapr {

struct FacePoint {
  int cell, face, index;
  Point position;
  /// Outward, of length 1.
  Point normal;
  /// Its share of the face's area.
  double weight;
  /// The rows of J⁻¹, and the columns of J/ρ: see CurvedBatch.
  std::array<Point, 3> inverse, piola;
};

/// Fields at points of faces, one cell at a time. A CellField is that of the cell's batch.
class FaceValues {
public:
  /// At the points of a rule for the reference cell of one dimension less.
  FaceValues(const Space& space, const Quadrature& rule);
  FaceValues(const Space& space, int degree) : FaceValues(space, simplex_quadrature(space.dim() - 1, degree)) {}

  std::vector<FacePoint> points(int cell, int face) const;

  Point value(const FacePoint& point, Part part, const CellField& u) const;
  /// Entry e is ∂_e u.
  std::array<Point, 3> gradient(const FacePoint& point, const CellField& u) const;
  /// From all pressure coefficients, cell by cell.
  double pressure(const FacePoint& point, const Vector& coefficients) const;
  /// Of one scalar function.
  double shape(const FacePoint& point, int function) const { return at_[point.face].values(point.index, function); }
  Point shape_gradient(const FacePoint& point, int function) const;

  /// functional(v) += vector · that part of v
  void add_test(const FacePoint& point, Part part, const Point& vector, CellField& functional) const;

private:
  int n_functions(Part part) const { return part == Part::whole ? space_.sizes().n_scalars : space_.sizes().n_nodes; }
  bool is_piola(const FacePoint& point, Part part) const {
    return part == Part::reconstructed && space_.geometry(point.cell / simd_width).curved;
  }

  const Space& space_;
  std::vector<Quadrature> rules_;
  std::vector<Tabulation> at_;
};

/// Exact for a product of three velocities on a face, and good for data.
int face_degree(const ElementSizes& sizes);

/// (∇u) d: the derivative of u along d, from the entries ∂_e u.
inline Point derivative_along(const std::array<Point, 3>& gradient, const Point& d) {
  return d[0] * gradient[0] + d[1] * gradient[1] + d[2] * gradient[2];
}

/// ∇uᵀn − (∇·u)n: what the stress has beyond ν ∂u/∂n − p n. It holds only derivatives along the face.
inline Point rest_of_stress(const std::array<Point, 3>& gradient, const Point& n) {
  const double divergence = gradient[0][0] + gradient[1][1] + gradient[2][2];
  return Point(dot(gradient[0], n), dot(gradient[1], n), dot(gradient[2], n)) - divergence * n;
}

} // namespace emapr
