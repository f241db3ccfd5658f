#pragma once

#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/topology/neighbours.h>
#include <emapr/mesh/topology/periodic_links.h>

namespace emapr {

/// What becomes of the groups that have inner faces, by their indices.
struct InnerGroups {
  /// On the result of mark_groups.
  InnerGroups(const Mesh& whole, const Neighbours& neighbours, const std::vector<Mention>& mentions);

  /// Their inner faces are a boundary with two sides.
  std::vector<int> walls;
  /// They lie wholly inside, and no condition names them.
  std::vector<int> unnamed;
  /// They have outer faces too, and their inner ones would cut the domain apart.
  std::vector<int> cutting;
};

/// Marks both sides of the groups' inner faces as their boundary. The cells still share their vertices.
void mark_inner_walls(const std::vector<int>& groups, Mesh& whole);

/// Gives a vertex a copy for each fan of cells that inner faces join around it. Where that would leave an edge or a
/// face of a wall to both sides, it is split first, with its periodic images and in the order of the vertices' ranks.
/// Ids are indices in both meshes.
Mesh separate_sides(const Mesh& whole, const std::vector<PeriodicLink<Edge>>& links, const std::vector<int>& ranks);

} // namespace emapr
