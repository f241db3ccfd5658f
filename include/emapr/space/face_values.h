#pragma once

#include <emapr/element/quadrature.h>
#include <emapr/space/space.h>

namespace emapr {

/// A quadrature point on a face of a cell. `index` is its place in the rule.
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
  /// At those of a rule that is exact to this degree.
  FaceValues(const Space& space, int degree) : FaceValues(space, simplex_quadrature(space.dim() - 1, degree)) {}

  /// All points of one face, on its curved shape if it has one.
  std::vector<FacePoint> points(int cell, int face) const;

  /// That part of u at the point.
  Point value(const FacePoint& point, Part part, const CellField& u) const;
  /// Entry e is ∂_e u.
  std::array<Point, 3> gradient(const FacePoint& point, const CellField& u) const;
  /// From all pressure coefficients, cell by cell.
  double pressure(const FacePoint& point, const Vector& coefficients) const;
  /// The transpose of that.
  void add_pressure_test(const FacePoint& point, double value, Vector& coefficients) const;
  /// Of a scalar of P_k, from its values at the nodes; and functional(ψ) += value · ψ.
  double scalar(const FacePoint& point, const Simd* nodal) const;
  void add_scalar_test(const FacePoint& point, double value, Simd* functional) const;
  /// Of one scalar function.
  double shape(const FacePoint& point, int function) const { return at_[point.face].values()(point.index, function); }
  Point shape_gradient(const FacePoint& point, int function) const;

  /// functional(v) += vector · that part of v
  void add_test(const FacePoint& point, Part part, const Point& vector, CellField& functional) const;

  /// functional(v) += Σ_e rows[e] · ∂_e v
  void add_gradient_test(const FacePoint& point, const std::array<Point, 3>& rows, CellField& functional) const;

private:
  int n_functions(Part part) const { return part == Part::whole ? space_.sizes().n_scalars : space_.sizes().n_nodes; }
  bool is_piola(const FacePoint& point, Part part) const {
    return part == Part::reconstructed && space_.geometry(point.cell / simd_width).curved;
  }

  const Space& space_;
  std::vector<Quadrature> rules_;
  std::vector<LazyTabulation> at_;
};

/// Exact for a product of three velocities on a face, and good for data.
int face_degree(const ElementSizes& sizes);

/// (∇u) d: the derivative of u along d, from the entries ∂_e u.
inline Point derivative_along(const std::array<Point, 3>& gradient, const Point& d) {
  return d[0] * gradient[0] + d[1] * gradient[1] + d[2] * gradient[2];
}

/// ∇uᵀn − (∇·u)n: what the stress has beyond ν ∂u/∂n − p n. It holds only derivatives along the face.
template <typename Row, std::size_t dim>
Row rest_of_stress(const std::array<Row, dim>& gradient, const Point& n) {
  Row rest{};
  for (std::size_t c = 0; c < dim; ++c)
    for (std::size_t e = 0; e < dim; ++e)
      rest[c] += n[e] * gradient[c][e] - n[c] * gradient[e][e];
  return rest;
}

} // namespace emapr
