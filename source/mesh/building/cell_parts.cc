#include <emapr/mesh/building/cell_parts.h>

#include <emapr/mesh/geometry/cell_shape.h>

#include <bitset>
#include <map>

namespace emapr {
namespace {

/// The parent's, less what they add to the part's corners.
Details details_of_part(const Details& parent, const std::array<PartVertex, 4>& vertices, int dim) {
  if (parent.empty())
    return {};
  std::array<Point, 4> at_corners;
  for (int c = 0; c <= dim; ++c)
    at_corners[c] = detail_at(dim, parent, vertices[c].weights);
  Details details;
  for (const LatticeIndex& index : lattice(dim, degree_of(dim, parent))) {
    const Barycentric own = lattice_point(index);
    Barycentric in_parent{};
    Point linear;
    for (int c = 0; c <= dim; ++c) {
      linear += own[c] * at_corners[c];
      for (int i = 0; i <= dim; ++i)
        in_parent[i] += own[c] * vertices[c].weights[i];
    }
    details.push_back(detail_at(dim, parent, in_parent) - linear);
  }
  return details;
}

/// Along a segment over which the barycentric coordinates change by Δ, the parent's map bends by −Σ Δ_a Δ_b bend_ab.
Point bend_between(const Bends& parent, const Barycentric& from, const Barycentric& to, int dim) {
  Point bend;
  for (int b = 0; b <= dim; ++b)
    for (int a = 0; a < b; ++a)
      bend += -(to[a] - from[a]) * (to[b] - from[b]) * parent[edge_index(a, b)];
  return bend;
}

/// The simplices that are to be split, each with its place in their order.
using SplitOrder = std::map<Simplex, int>;

/// The first of those that lie in the cell, and its corners as bits. None has the place −1.
std::pair<int, unsigned> first_within(const PackedCell& cell, int dim, const SplitOrder& order) {
  std::pair<int, unsigned> first{-1, 0};
  Simplex simplex;
  for (unsigned corners = 3; corners < 2U << dim; ++corners) {
    simplex.clear();
    for (int c = 0; c <= dim; ++c)
      if ((corners >> c & 1U) != 0)
        simplex.push_back(static_cast<int>(cell.corners[c].vertex_id));
    std::sort(simplex.begin(), simplex.end());
    if (const auto found = order.find(simplex);
        found != order.end() && (first.first < 0 || found->second < first.first))
      first = {found->second, corners};
  }
  return first;
}

} // namespace

// Neighbours list the corners that they share in the same order, so they get the same bits. Differences keep a
// coordinate exact along a wall on which it is constant.
Point position_in(const PackedCell& parent, const Barycentric& weights, int dim) {
  const std::ptrdiff_t first =
      std::find_if(weights.begin(), weights.end(), [](double weight) { return weight != 0; }) - weights.begin();
  const Point& origin = parent.corners[first].position;
  Point x;
  for (int b = 0; b <= dim; ++b) {
    x += weights[b] * (parent.corners[b].position - origin);
    for (int a = 0; a < b; ++a)
      x += 4 * weights[a] * weights[b] * parent.bends[edge_index(a, b)];
  }
  return origin + x + detail_at(dim, parent.details, weights);
}

PartVertex own_corner(const PackedCell& parent, int corner) {
  PartVertex vertex{parent.corners[corner].vertex_id};
  vertex.weights[corner] = 1;
  return vertex;
}

PackedCell part_of(const PackedCell& parent, const std::array<PartVertex, 4>& vertices, int dim) {
  PackedCell part{parent.id, {}, {}, parent.region, parent.piece, details_of_part(parent.details, vertices, dim)};
  const bool is_curved = any_bend(parent.bends);
  for (int j = 0; j <= dim; ++j) {
    Corner& corner = part.corners[j];
    corner = {vertices[j].id, position_in(parent, vertices[j].weights, dim)};
    for (int face = 0; face <= dim; ++face) {
      bool lies_in_face = true;
      for (int i = 0; i <= dim; ++i)
        lies_in_face = lies_in_face && (i == j || vertices[i].weights[face] == 0);
      if (lies_in_face) {
        corner.boundary = parent.corners[face].boundary;
        corner.surface = parent.corners[face].surface;
        corner.is_interface = parent.corners[face].is_interface;
      }
    }
    for (int i = 0; is_curved && i < j; ++i)
      part.bends[edge_index(i, j)] = bend_between(parent.bends, vertices[i].weights, vertices[j].weights, dim);
  }
  return part;
}

Mesh split_at_centres(const Mesh& whole, const std::vector<Simplex>& simplices) {
  EMAPR_ASSERT(whole.has_indices_as_ids());
  const int dim = whole.dim;
  SplitOrder order;
  std::vector<bool> is_touched(whole.vertices.size());
  for (const Simplex& simplex : simplices) {
    order.emplace(simplex, static_cast<int>(order.size()));
    is_touched[simplex[0]] = true;
  }
  return replace_cells(whole, [&](int index, const PackedCell& cell, MeshBuilder& builder) {
    const auto& vertices = whole.cells[index].vertices;
    if (std::none_of(vertices.begin(), vertices.begin() + dim + 1, [&](int vertex) { return is_touched[vertex]; }))
      return builder.add(cell);
    for (std::vector<PackedCell> pending{cell}; !pending.empty();) {
      const PackedCell parent = pending.back();
      pending.pop_back();
      const auto [place, corners] = first_within(parent, dim, order);
      if (place < 0) {
        builder.add(parent);
        continue;
      }
      PartVertex centre{static_cast<std::int64_t>(whole.vertices.size()) + place};
      for (int c = 0; c <= dim; ++c)
        centre.weights[c] = (corners >> c & 1U) / static_cast<double>(std::bitset<4>(corners).count());
      for (int c = 0; c <= dim; ++c) {
        std::array part{own_corner(parent, 0), own_corner(parent, 1), own_corner(parent, 2), own_corner(parent, 3)};
        part[c] = centre;
        if (centre.weights[c] > 0)
          pending.push_back(part_of(parent, part, dim));
      }
    }
  });
}

void for_each_simplex(const Cell& cell, int dim, int size, const std::function<void(const Simplex&, unsigned)>& visit) {
  Simplex simplex;
  for (unsigned corners = 1; corners < 2U << dim; ++corners) {
    if (static_cast<int>(std::bitset<4>(corners).count()) != size)
      continue;
    simplex.clear();
    for (int c = 0; c <= dim; ++c)
      if ((corners >> c & 1U) != 0)
        simplex.push_back(cell.vertices[c]);
    visit(simplex, corners);
  }
}

void sort_by_ranks(std::vector<Simplex>& simplices, const std::vector<int>& ranks) {
  const auto key = [&](const Simplex& simplex) {
    std::array<int, 4> sorted{-1, -1, -1, -1};
    std::transform(simplex.begin(), simplex.end(), sorted.begin(), [&](int vertex) { return ranks[vertex]; });
    std::sort(sorted.begin(), sorted.end());
    return sorted;
  };
  std::sort(simplices.begin(), simplices.end(), [&](const Simplex& a, const Simplex& b) { return key(b) < key(a); });
}

} // namespace emapr
