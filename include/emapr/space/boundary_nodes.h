#pragma once

#include <emapr/space/boundary_faces.h>

namespace emapr {

/// A Lagrange node on the boundary, with the local indices of its velocity's components.
struct BoundaryNode {
  struct Face {
    int boundary;
    double area;
    /// At the node, in the directions of its unknowns.
    Point normal;
    /// Of the node. Its faces disagree where periodic sides join.
    Point position;
    Rotation turn;
  };

  std::array<int, 3> unknowns{};
  /// The least of its faces' positions, and the rotation from its unknowns to the velocity there.
  Point position;
  Rotation turn;
  /// The boundary faces that touch it, those of other ranks too, in the same order on every rank.
  std::vector<Face> faces;
};

/// Collective. The Lagrange nodes of this rank's cells that lie on the boundary, even where only another rank has the
/// face.
std::vector<BoundaryNode> boundary_nodes(const Space& space, const std::vector<BoundaryFace>& faces);

} // namespace emapr
