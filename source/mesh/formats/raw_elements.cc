#include <emapr/mesh/formats/raw_elements.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>

#include <algorithm>
#include <limits>

namespace emapr {
namespace {

/// The value at ½ of the Lagrange polynomial of a node, among those that divide an edge evenly.
double weight_at_middle(int node, int order) {
  double weight = 1;
  for (int other = 0; other <= order; ++other)
    weight *= other == node ? 1 : (0.5 * order - other) / (node - other);
  return weight;
}

/// For each edge, the place in an element's list of the node that is nearest to its middle, over many elements.
std::vector<int> places_of_middles(const ElementType& type, const std::vector<int>& lists,
                                   const std::vector<Point>& nodes) {
  const ShapeTopology& topology = topology_of(type.shape);
  const std::size_t stride = type.n_nodes * (1 + lists.size() / type.n_nodes / 1000);
  std::vector<int> places;
  for (const auto& [a, b] : topology.edges) {
    std::pair nearest(std::numeric_limits<double>::infinity(), topology.n_corners);
    for (int place = topology.n_corners; place < type.n_nodes; ++place) {
      double distance = 0;
      for (std::size_t first = 0; first < lists.size(); first += stride)
        distance += norm(nodes[lists[first + place]] - 0.5 * (nodes[lists[first + a]] + nodes[lists[first + b]]));
      nearest = std::min(nearest, {distance, place});
    }
    places.push_back(nearest.second);
  }
  return places;
}

} // namespace

void RawElements::add(const ElementType& type, const std::vector<int>& nodes, int tag, int entity,
                      bool is_turned_over) {
  const ShapeTopology& topology = topology_of(type.shape);
  RawMesh::Element element{type.shape, tag};
  std::copy_n(nodes.begin(), topology.n_corners, element.nodes.begin());
  // A quadrilateral keeps its diagonals, since it may be a cell.
  if (is_turned_over && topology.dim < 3)
    std::reverse(element.nodes.begin() + topology.n_corners / 4, element.nodes.begin() + topology.n_corners);
  if (topology.dim > 0)
    by_dimension_[topology.dim].emplace_back(element, entity);
  if (type.order == 1 || topology.dim < 2)
    return;
  has_other_curves_ = has_other_curves_ || type.order > 2;
  auto inside = nodes.begin() + topology.n_corners;
  for (const auto& [a, b] : topology.edges) {
    edge_nodes_.insert(edge_nodes_.end(), {type.order, nodes[a], nodes[b]});
    edge_nodes_.insert(edge_nodes_.end(), inside, inside + type.order - 1);
    inside += type.order - 1;
  }
}

void RawElements::read_list(MeshScanner& scanner, const ElementType& type, int n_elements,
                            const std::vector<Point>& nodes) {
  std::vector<int> lists, tags;
  for (int e = 0; e < n_elements; ++e) {
    for (int n = 0; n < type.n_nodes; ++n)
      if (const int node = scanner.small_integer(); node >= 1 && static_cast<std::size_t>(node) <= nodes.size())
        lists.push_back(node - 1);
      else
        scanner.refuse(format("an element has the node %d, but the nodes run from 1 to %zu", node, nodes.size()));
    tags.push_back(scanner.small_integer());
  }
  const std::vector<int> middles = type.order == 2 ? places_of_middles(type, lists, nodes) : std::vector<int>();
  has_other_curves_ = has_other_curves_ || !middles.empty();
  auto first = lists.begin();
  for (const int tag : tags) {
    std::vector<int> ordered(first, first + topology_of(type.shape).n_corners);
    for (const int place : middles)
      ordered.push_back(first[place]);
    add(type, ordered, tag);
    first += type.n_nodes;
  }
}

// An edge of a higher order becomes the parabola through its middle.
void RawElements::find_bends(RawMesh& raw) const {
  for (auto edge = edge_nodes_.begin(); edge != edge_nodes_.end(); edge += edge[0] + 2) {
    const int order = edge[0];
    const Point& a = raw.nodes[std::min(edge[1], edge[2])];
    const Point& b = raw.nodes[std::max(edge[1], edge[2])];
    Point bend;
    for (int node = 1; node < order; ++node)
      bend += weight_at_middle(node, order) * (raw.nodes[edge[2 + node]] - 0.5 * (a + b));
    // Gmsh places the middles of straight lines to about nine digits.
    if (!(norm(bend) <= 1e-7 * norm(b - a) + 1e-12 * norm(a)))
      raw.bends.set(edge[1], edge[2], bend);
  }
}

RawMesh RawElements::finish(std::vector<Point> nodes) && {
  if (!has_cells())
    throw InputError("has no cells, at most their boundary. Gmsh saves only what is in a physical group: put the "
                     "domain in a Physical Surface or Physical Volume, and mesh with 'gmsh -2' or 'gmsh -3'.");
  RawMesh raw;
  raw.nodes = std::move(nodes);
  raw.dim = by_dimension_[3].empty() ? 2 : 3;
  raw.has_other_curves = has_other_curves_;
  find_bends(raw);
  raw.cells.reserve(by_dimension_[raw.dim].size());
  for (const auto& [cell, entity] : by_dimension_[raw.dim])
    raw.cells.push_back(cell);
  for (const auto& [face, entity] : by_dimension_[raw.dim - 1])
    if (face.tag != RawMesh::untagged)
      raw.faces.push_back(face);
    else if (entity > 0)
      raw.sides.push_back({face.shape, entity, face.nodes});
  return raw;
}

} // namespace emapr
