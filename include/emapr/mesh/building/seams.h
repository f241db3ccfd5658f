#pragma once

#include <emapr/mesh/building/raw_mesh.h>

#include <optional>

// Where two parts of a mesh touch without sharing their nodes. Only outer faces in no group are looked at.
namespace emapr {

/// Pairs of faces that have the same corners under different numbers.
struct Seams {
  /// On the result of mark_groups.
  explicit Seams(const Mesh& whole);

  /// Makes one node of those that coincide, in the mesh that the cells were built from.
  void join(RawMesh& raw) const;

  std::int64_t n_faces = 0;
  /// Of one of them.
  Point position;
  /// Those that coincide, as indices into RawMesh::nodes.
  std::vector<std::pair<int, int>> nodes;
};

/// The centre of a face that lies on or within another cell, if there is one.
std::optional<Point> find_touching_face(const Mesh& whole);

} // namespace emapr
