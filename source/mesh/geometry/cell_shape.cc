#include <emapr/mesh/geometry/cell_shape.h>

#include <emapr/base/assert.h>

#include <algorithm>

namespace emapr {

int degree_of(int dim, const Details& details) {
  int degree = 1;
  while (lattice(dim, degree).size() < details.size())
    ++degree;
  EMAPR_ASSERT(lattice(dim, degree).size() == details.size());
  return degree;
}

Point detail_at(int dim, const Details& details, const Barycentric& at) {
  return details.empty() ? Point() : interpolate_on_lattice(dim, degree_of(dim, details), details.data(), at);
}

std::array<Point, 3> Jacobian::inverse() const {
  const double factor = 1 / determinant();
  return {factor * cross(columns[1], columns[2]), factor * cross(columns[2], columns[0]),
          factor * cross(columns[0], columns[1])};
}

Point Jacobian::solve(const Point& step) const {
  const auto rows = inverse();
  return {dot(rows[0], step), dot(rows[1], step), dot(rows[2], step)};
}

// |F| n = −d |K| ∇λ_F
Point Jacobian::outward_area(int dim, int face) const {
  EMAPR_ASSERT(0 <= face && face <= dim);
  const auto rows = inverse();
  const Point gradient = face > 0 ? rows[face - 1] : -1 * (rows[0] + rows[1] + (dim == 3 ? rows[2] : Point()));
  return -std::abs(determinant()) / (dim - 1) * gradient;
}

// Differences keep a coordinate exact along a wall on which it is constant.
Point CellShape::map(const Point& reference) const {
  const auto lambda = corner_weights(reference);
  const auto nearest = static_cast<int>(std::max_element(lambda.begin(), lambda.end()) - lambda.begin());
  Point x = corners[nearest];
  for (int b = 0; b <= dim; ++b) {
    if (std::abs(lambda[b]) <= 1e-14)
      continue;
    x += lambda[b] * (corners[b] - corners[nearest]);
    for (int a = 0; a < b; ++a)
      x += 4 * lambda[a] * lambda[b] * bends[edge_index(a, b)];
  }
  return details.empty() ? x : x + detail_at(dim, details, lambda);
}

Jacobian CellShape::straight_jacobian() const {
  return {{corners[1] - corners[0], corners[2] - corners[0], dim == 3 ? corners[3] - corners[0] : Point(0, 0, 1)}};
}

Jacobian CellShape::jacobian(const Point& reference) const {
  const auto lambda = corner_weights(reference);
  std::array<Point, 4> by_lambda;
  for (int a = 0; a <= dim; ++a)
    for (int b = 0; b <= dim; ++b)
      by_lambda[a] += a == b ? Point() : 4 * lambda[b] * bends[edge_index(a, b)];
  if (!details.empty())
    interpolate_on_lattice(dim, degree(), details.data(), lambda, &by_lambda);
  Jacobian result = straight_jacobian();
  for (int a = 0; a < dim; ++a)
    result.columns[a] += by_lambda[a + 1] - by_lambda[0];
  return result;
}

Point CellShape::inverse_map(const Point& x) const {
  const Point straight = straight_jacobian().solve(x - corners[0]);
  Point reference = straight;
  for (int iteration = 0; is_curved() && iteration < 30; ++iteration) {
    const Point step = jacobian(reference).solve(x - map(reference));
    reference += std::min(1.0, 0.5 / norm(step)) * step;
    if (norm(step) < 1e-9)
      return reference;
  }
  return straight;
}

Bounds CellShape::bounds(double reach) const {
  Bounds box{corners[0], corners[0]};
  for (int corner = 1; corner <= dim; ++corner)
    box.widen(corners[corner]);
  Point margin = dim * reach * (box.upper - box.lower);
  for (const Point& bend : bends)
    margin += Point(std::abs(bend[0]), std::abs(bend[1]), std::abs(bend[2]));
  // Between its points, a polynomial of these degrees stays within a few times its largest value.
  double detail = 0;
  for (const Point& value : details)
    detail = std::max(detail, 4 * norm(value));
  margin += Point(detail, detail, dim == 3 ? detail : 0);
  return {box.lower - margin, box.upper + margin};
}

// The determinant is smooth, so a fine lattice misses no fold that matters.
double CellShape::least_jacobian() const {
  constexpr int n = 8;
  const double straight = straight_jacobian().determinant();
  double least = 1;
  for (int i = 0; i <= n; ++i)
    for (int j = 0; i + j <= n; ++j)
      for (int k = 0; k <= (dim == 3 ? n - i - j : 0); ++k) {
        const double ratio = jacobian(1.0 / n * Point(i, j, k)).determinant() / straight;
        least = std::min(least, std::isfinite(ratio) ? ratio : -1);
      }
  return least;
}

// The ratio is det(1 + ∇D) for the displacement D from the straight cell, and ∇D is largest at a corner.
bool CellShape::has_jacobian_above(double ratio) const {
  if (!details.empty())
    return least_jacobian() > ratio;
  const std::array<Point, 4> gradients = barycentric_gradients();
  const double most_strain = 1 - std::pow(std::max(ratio, 0.0), 1.0 / dim);
  for (int corner = 0; corner <= dim; ++corner) {
    double square = 0;
    for (int c = 0; c < dim; ++c) {
      Point row;
      for (int other = 0; other <= dim; ++other)
        row += other == corner ? Point() : 4 * bends[edge_index(corner, other)][c] * gradients[other];
      square += dot(row, row);
    }
    if (!(std::sqrt(square) < most_strain))
      return least_jacobian() > ratio;
  }
  return true;
}

std::array<Point, 4> CellShape::barycentric_gradients() const {
  const std::array<Point, 3> rows = straight_jacobian().inverse();
  const Point last = dim == 3 ? rows[2] : Point();
  return {-1 * (rows[0] + rows[1] + last), rows[0], rows[1], last};
}

CellShape shape_of(const Mesh& mesh, const Cell& cell) {
  CellShape shape{mesh.dim, {}, cell.is_curved() ? mesh.bends[cell.bends] : Bends()};
  for (int c = 0; c <= mesh.dim; ++c)
    shape.corners[c] = mesh.vertex(cell, c);
  if (cell.is_curved() && mesh.shape_degree > 2) {
    const auto n = static_cast<std::ptrdiff_t>(lattice(mesh.dim, mesh.shape_degree).size());
    if (const auto first = mesh.details.begin() + cell.bends * n; !std::all_of(first, first + n, is_zero))
      shape.details.assign(first, first + n);
  }
  return shape;
}

void drop_details(Mesh& mesh) {
  mesh.shape_degree = 2;
  mesh.details = {};
}

void straighten(Mesh& mesh) {
  drop_details(mesh);
  mesh.bends = {};
  for (Cell& cell : mesh.cells)
    cell.bends = -1;
}

void set_bends(Mesh& mesh, Cell& cell, const Bends& bends, const Details& details) {
  if (!any_bend(bends) && details.empty()) {
    cell.bends = -1;
    return;
  }
  if (!cell.is_curved()) {
    cell.bends = static_cast<int>(mesh.bends.size());
    mesh.bends.emplace_back();
  }
  mesh.bends[cell.bends] = bends;
  const std::size_t n = mesh.shape_degree > 2 ? lattice(mesh.dim, mesh.shape_degree).size() : 0;
  EMAPR_ASSERT(details.empty() || details.size() == n);
  mesh.details.resize(n * mesh.bends.size());
  for (std::size_t i = 0; i < n; ++i)
    mesh.details[cell.bends * n + i] = details.empty() ? Point() : details[i];
}

} // namespace emapr
