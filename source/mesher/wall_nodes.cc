#include "wall_nodes.h"
#include "nodes.h"
#include "session.h"

#include <array>
#include <set>

namespace emapr::mesher {
namespace {

/// Gmsh lists the corners, then the nodes along the edges from each corner to the next, and then the inner ones.
/// Each edge adds λᵢ λⱼ times the polynomial that is left of its bulge after division by s(1 − s).
Vector blend_of_edges(const std::vector<Vector>& points, int degree, const std::array<double, 3>& lambda) {
  Vector sum;
  for (int i = 0; i < 3; ++i) {
    const int j = (i + 1) % 3;
    sum = sum + lambda[i] * points[i];
    const double along = (1 + lambda[j] - lambda[i]) / 2;
    for (int node = 1; node < degree; ++node) {
      const double s = 1.0 * node / degree;
      double weight = lambda[i] * lambda[j] / (s * (1 - s));
      for (int other = 1; other < degree; ++other)
        weight *= other == node ? 1 : (along * degree - other) / (node - other);
      sum = sum + weight * (points[2 + i * (degree - 1) + node] - (1 - s) * points[i] - s * points[j]);
    }
  }
  return sum;
}

/// Moves the nodes along an edge onto the surface, from the parabola through its middle.
void smooth_edge(int surface, const Vector& from, const Vector& to, const std::size_t* tags, int degree,
                 const Vector& middle) {
  const double reach = 2 * largest_bulge * norm(to - from);
  const Vector bend = middle - 0.5 * (from + to);
  for (int node = 1; node < degree; ++node) {
    const double s = 1.0 * node / degree;
    move_node(tags[node - 1], nearest_point(2, surface, from + s * (to - from) + 4 * s * (1 - s) * bend, reach));
  }
}

} // namespace

void smooth_wall_edges(int degree, bool recentres) {
  const int type = gmsh::model::mesh::getElementType("Triangle", degree);
  const std::size_t n_nodes = (degree + 1) * (degree + 2) / 2;
  const Nodes nodes = nodes_of_model();
  for (const int surface : entities_of_dimension(2)) {
    if (kind_of(2, surface) == "Plane")
      continue;
    std::vector<std::size_t> own_tags;
    std::vector<double> coordinates, parameters;
    gmsh::model::mesh::getNodes(own_tags, coordinates, parameters, 2, surface, false, false);
    std::set<std::size_t> untouched(own_tags.begin(), own_tags.end());
    const std::vector<std::size_t> tags = element_nodes(type, surface);
    for (std::size_t i = 0; i < 3 * tags.size() / n_nodes; ++i) {
      const std::size_t* corners = &tags[i / 3 * n_nodes];
      const std::size_t* edge = corners + 3 + i % 3 * (degree - 1);
      if (untouched.erase(std::min(edge[0], edge[degree - 2])) == 0)
        continue;
      const Vector &from = nodes.at(corners[i % 3]), &to = nodes.at(corners[(i + 1) % 3]);
      const bool has_middle = !recentres && degree % 2 == 0;
      smooth_edge(surface, from, to, edge, degree,
                  has_middle ? nodes.at(edge[degree / 2 - 1])
                             : nearest_point(2, surface, 0.5 * (from + to), norm(to - from)));
    }
  }
}

void smooth_wall_nodes(int degree) {
  if (degree < 3)
    return;
  const int type = gmsh::model::mesh::getElementType("Triangle", degree);
  const ElementProperties properties = properties_of(type);
  const int n_nodes = properties.n_nodes;
  const Nodes nodes = nodes_of_model();
  std::vector<Vector> points(n_nodes);
  for (const int surface : entities_of_dimension(2)) {
    const bool is_plane = kind_of(2, surface) == "Plane";
    const std::vector<std::size_t> tags = element_nodes(type, surface);
    for (std::size_t first = 0; first < tags.size(); first += n_nodes) {
      std::transform(&tags[first], &tags[first] + n_nodes, points.begin(),
                     [&](std::size_t tag) { return nodes.at(tag); });
      for (std::size_t i = std::size_t{3} * degree; i < points.size(); ++i) {
        const double u = properties.places[2 * i];
        const double v = properties.places[2 * i + 1];
        const Vector blend = blend_of_edges(points, degree, {1 - u - v, u, v});
        const double reach = largest_bulge * norm(points[1] - points[0]);
        move_node(tags[first + i], is_plane ? blend : nearest_point(2, surface, blend, reach));
      }
    }
  }
  // A surface without a chart has no nearest points.
  clear_log();
}

} // namespace emapr::mesher
