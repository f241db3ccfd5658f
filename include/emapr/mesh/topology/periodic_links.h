#pragma once

#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/mesh.h>

// What keeps periodic sides alike while one rank shapes the whole mesh, before they are joined.
namespace emapr {

/// Two indices into Mesh::vertices, ascending.
using Edge = std::pair<int, int>;

template <typename Item>
struct PeriodicLink {
  Item leader, follower;
  /// From the first to the second.
  Rotation rotation;
};

struct PeriodicLinks {
  std::vector<PeriodicLink<int>> cells, vertices;
  std::vector<PeriodicLink<Edge>> edges;
};

/// Leaves the mesh as it was. Throws the InputError of join_periodic_sides.
PeriodicLinks periodic_links(const std::vector<PeriodicPair>& pairs, Mesh& whole);

/// The vertices that a rotation matches, by their ids, even where the faces between them differ.
std::vector<PeriodicLink<int>> turned_vertices(const std::vector<PeriodicPair>& pairs, const Mesh& whole);

/// The place of each point in an order that a translation keeps, and the links too. Cells that are split by that order
/// stay alike on periodic sides.
std::vector<int> vertex_ranks(const std::vector<Point>& points, const std::vector<PeriodicLink<int>>& links);

} // namespace emapr
