#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/given_field.h>

namespace emapr {

std::vector<Point> values_of(const Field& field, int dim, const std::vector<Point>& points, double t) {
  std::vector<Point> values = field.at(dim, points, t);
  for (std::size_t p = 0; p < points.size(); ++p)
    if (!std::isfinite(values[p][0] + values[p][1] + values[p][2]))
      field.origin.refuse(
          format("the value is not finite at %s, t = %g. Look for a division by zero, or a root or logarithm of a "
                 "negative number; if(condition, a, b) can leave such points out.",
                 to_string(points[p], dim).c_str(), t));
  return values;
}

std::vector<Point> points_of_lanes(const Simd* positions, int dim, int n_points, int n_lanes) {
  std::vector<Point> points;
  points.reserve(std::size_t{1} * n_lanes * n_points);
  for (int lane = 0; lane < n_lanes; ++lane)
    for (int q = 0; q < n_points; ++q)
      points.push_back(point_of(positions, dim, q, lane));
  return points;
}

std::vector<Simd> gradients_of(const Field& field, int dim, const Simd* positions, int n_points, int n_lanes, double t,
                               const Simd& cell_volumes) {
  // As [lane][point][e][ahead or behind].
  std::vector<Point> sites;
  for (int lane = 0; lane < n_lanes; ++lane) {
    const double step = 1e-4 * (dim == 2 ? std::sqrt(cell_volumes[lane]) : std::cbrt(cell_volumes[lane]));
    for (int row = 0; row < n_points * dim; ++row)
      for (const double shift : {step, -step})
        sites.emplace_back(point_of(positions, dim, row / dim, lane))[row % dim] += shift;
  }
  const std::vector<Point> values = values_of(field, dim, sites, t);
  std::vector<Simd> gradients(std::size_t{1} * n_points * dim * dim);
  std::size_t ahead = 0;
  for (int lane = 0; lane < n_lanes; ++lane)
    for (int row = 0; row < n_points * dim; ++row, ahead += 2) {
      const Point slope = 1 / (sites[ahead] - sites[ahead + 1])[row % dim] * (values[ahead] - values[ahead + 1]);
      for (int c = 0; c < dim; ++c)
        gradients[row * dim + c][lane] = slope[c];
    }
  return gradients;
}

void check_finite(const Field& field, const Mesh& mesh, const std::vector<double>& times) {
  std::vector<Point> centres;
  for (const Cell& cell : mesh.cells)
    centres.push_back(cell_centre(mesh, cell));
  agree_on_errors(mesh.comm, [&] {
    for (const double t : times)
      values_of(field, mesh.dim, centres, t);
  });
}

} // namespace emapr
