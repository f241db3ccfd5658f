#include <emapr/space/cell_points.h>
#include <emapr/space/face_values.h>

namespace emapr {

int face_degree(const ElementSizes& sizes) {
  return std::max(3 * std::max(sizes.order, sizes.dim), curved_degree(sizes.order));
}

FaceValues::FaceValues(const Space& space, const Quadrature& rule) : space_(space), rules_(space.dim() + 1, rule) {
  for (int face = 0; face <= space.dim(); ++face) {
    for (Point& point : rules_[face].points)
      point = onto_face(space.dim(), face, point);
    at_.emplace_back(space.element().basis, rules_[face].points);
  }
}

std::vector<FacePoint> FaceValues::points(int cell, int face) const {
  const CellShape shape = shape_of(space_.mesh(), space_.mesh().cells[cell]);
  const Quadrature& rule = rules_[face];
  std::vector<FacePoint> result;
  result.reserve(rule.size());
  for (int q = 0; q < rule.size(); ++q) {
    Jacobian jacobian = shape.jacobian(rule.points[q]);
    const Point area = jacobian.outward_area(shape.dim, face);
    const auto inverse = jacobian.inverse();
    const double volume_ratio = jacobian.determinant() / shape.straight_jacobian().determinant();
    for (Point& column : jacobian.columns)
      column = 1 / volume_ratio * column;
    result.push_back({cell, face, q, shape.map(rule.points[q]), 1 / norm(area) * area, rule.weights[q] * norm(area),
                      inverse, jacobian.columns});
  }
  return result;
}

Point FaceValues::value(const FacePoint& point, Part part, const CellField& u) const {
  const int dim = space_.dim();
  const auto sum_of = [&](const Simd* coefficients) {
    Point sum;
    for (int s = 0; s < n_functions(part); ++s)
      for (int c = 0; c < dim; ++c)
        sum[c] += shape(point, s) * coefficients[s * dim + c][point.cell % simd_width];
    return sum;
  };
  if (is_piola(point, part))
    return derivative_along(point.piola, sum_of(u.remainder.data()));
  return sum_of(u.coefficients.data()) + (part == Part::reconstructed ? sum_of(u.remainder.data()) : Point());
}

Point FaceValues::shape_gradient(const FacePoint& point, int function) const {
  Point gradient;
  for (int a = 0; a < space_.dim(); ++a)
    gradient += at_[point.face].gradients()(point.index * space_.dim() + a, function) * point.inverse[a];
  return gradient;
}

std::array<Point, 3> FaceValues::gradient(const FacePoint& point, const CellField& u) const {
  const int dim = space_.dim();
  std::array<Point, 3> result;
  for (int s = 0; s < space_.sizes().n_scalars; ++s) {
    const Point slope = shape_gradient(point, s);
    for (int e = 0; e < dim; ++e)
      for (int c = 0; c < dim; ++c)
        result[e][c] += slope[e] * u.coefficients[s * dim + c][point.cell % simd_width];
  }
  return result;
}

double FaceValues::pressure(const FacePoint& point, const Vector& coefficients) const {
  const std::size_t n = space_.sizes().n_pressures;
  return local_dot(at_[point.face].pressures().row(point.index), &coefficients[point.cell * n], n);
}

void FaceValues::add_pressure_test(const FacePoint& point, double value, Vector& coefficients) const {
  const std::size_t n = space_.sizes().n_pressures;
  for (std::size_t i = 0; i < n; ++i)
    coefficients[point.cell * n + i] += value * at_[point.face].pressures().row(point.index)[i];
}

void FaceValues::add_test(const FacePoint& point, Part part, const Point& vector, CellField& functional) const {
  const int dim = space_.dim();
  const auto add_to = [&](Simd* entries, const Point& value) {
    for (int s = 0; s < n_functions(part); ++s)
      for (int c = 0; c < dim; ++c)
        entries[s * dim + c][point.cell % simd_width] += shape(point, s) * value[c];
  };
  if (is_piola(point, part))
    return add_to(functional.remainder.data(),
                  {dot(point.piola[0], vector), dot(point.piola[1], vector), dot(point.piola[2], vector)});
  add_to(functional.coefficients.data(), vector);
  if (part == Part::reconstructed)
    add_to(functional.remainder.data(), vector);
}

double FaceValues::scalar(const FacePoint& point, const Simd* nodal) const {
  double sum = 0;
  for (int node = 0; node < space_.sizes().n_nodes; ++node)
    sum += shape(point, node) * nodal[node][point.cell % simd_width];
  return sum;
}

void FaceValues::add_scalar_test(const FacePoint& point, double value, Simd* functional) const {
  for (int node = 0; node < space_.sizes().n_nodes; ++node)
    functional[node][point.cell % simd_width] += shape(point, node) * value;
}

void FaceValues::add_gradient_test(const FacePoint& point, const std::array<Point, 3>& rows,
                                   CellField& functional) const {
  const int dim = space_.dim();
  for (int s = 0; s < space_.sizes().n_scalars; ++s) {
    const Point value = derivative_along(rows, shape_gradient(point, s));
    for (int c = 0; c < dim; ++c)
      functional.coefficients[s * dim + c][point.cell % simd_width] += value[c];
  }
}

} // namespace emapr
