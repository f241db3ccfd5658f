#include <emapr/space/face_values.h>

namespace emapr {

int face_degree(const ElementSizes& sizes) {
  return std::max(3 * std::max(sizes.order, sizes.dim), data_degree(sizes.order));
}

FaceValues::FaceValues(const Space& space, const Quadrature& rule) : space_(space), rules_(space.dim() + 1, rule) {
  for (int face = 0; face <= space.dim(); ++face) {
    for (Point& point : rules_[face].points)
      point = onto_face(space.dim(), face, point);
    at_.emplace_back(space.element().basis, rules_[face].points);
  }
}

std::vector<FacePoint> FaceValues::points(int cell, int face) const {
  const Mesh& mesh = space_.mesh();
  const Point area = outward_area(mesh, mesh.cells[cell], face);
  const Quadrature& rule = rules_[face];
  std::vector<FacePoint> result;
  result.reserve(rule.size());
  for (int q = 0; q < rule.size(); ++q)
    result.push_back({cell, face, q, map_to_cell(mesh, mesh.cells[cell], rule.points[q]), 1 / norm(area) * area,
                      rule.weights[q] * norm(area)});
  return result;
}

Point FaceValues::value(const FacePoint& point, Part part, const CellField& u) const {
  const int dim = space_.dim();
  const int lane = point.cell % simd_width;
  Point sum;
  for (int s = 0; s < n_functions(part); ++s)
    for (int c = 0; c < dim; ++c)
      sum[c] += shape(point, s) *
                (u.coefficients[s * dim + c][lane] + (has_remainder(part) ? u.remainder[s * dim + c][lane] : 0));
  return sum;
}

std::array<Point, 3> FaceValues::gradient(const FacePoint& point, const CellField& u) const {
  const int dim = space_.dim();
  const Table& table = at_[point.face].gradients;
  std::array<Point, 3> result;
  for (int c = 0; c < dim; ++c) {
    Point reference;
    for (int a = 0; a < dim; ++a)
      for (int s = 0; s < space_.sizes().n_scalars; ++s)
        reference[a] += table(point.index * dim + a, s) * u.coefficients[s * dim + c][point.cell % simd_width];
    const Point physical = space_.physical_gradient(point.cell, reference);
    for (int e = 0; e < dim; ++e)
      result[e][c] = physical[e];
  }
  return result;
}

double FaceValues::pressure(const FacePoint& point, const Vector& coefficients) const {
  const std::size_t n = space_.sizes().n_pressures;
  return local_dot(at_[point.face].pressures.row(point.index), &coefficients[point.cell * n], n);
}

void FaceValues::add_test(const FacePoint& point, Part part, const Point& vector, CellField& functional) const {
  const int dim = space_.dim();
  const int lane = point.cell % simd_width;
  for (int s = 0; s < n_functions(part); ++s)
    for (int c = 0; c < dim; ++c) {
      functional.coefficients[s * dim + c][lane] += shape(point, s) * vector[c];
      if (has_remainder(part))
        functional.remainder[s * dim + c][lane] += shape(point, s) * vector[c];
    }
}

} // namespace emapr
