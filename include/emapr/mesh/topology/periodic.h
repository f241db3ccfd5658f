#pragma once

#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/mesh.h>

#include <optional>

namespace emapr {

/// Finds the partner of each face of these boundaries, on whatever rank, once the mesh is refined and partitioned.
/// Throws an InputError on every rank unless a translation or a rotation takes one side of a pair onto the other, with
/// their normals opposed. No boundary may be joined already. Returns false if it took MeshRules::first to join them.
bool join_periodic_sides(const std::vector<PeriodicPair>& pairs, Mesh& mesh);

/// Where a side lies and which way it faces.
struct SideMoments {
  /// Any mean of its points that moves with it.
  Point centre;
  /// ∫n, outward.
  Point area;
};

/// The only rotation that may take the leader onto the follower. None if they face away from each other.
std::optional<RigidMotion> turn_between(const SideMoments& leader, const SideMoments& follower, int dim);

} // namespace emapr
