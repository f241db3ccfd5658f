#pragma once

#include <emapr/algebra/numbering.h>
#include <emapr/element/basis.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

/// On a turned periodic side, a cell's velocity at a node is this rotation of the node's unknowns.
struct NodeTurn {
  int cell, node;
  Rotation rotation;
};

struct VelocityNumbering {
  Numbering numbering;
  /// By ascending cell. Which side has them depends on the partition.
  std::vector<NodeTurn> turns;
};

/// Collective. Numbers the shrunken velocity, with each cell's unknowns in the order of ElementSizes. Periodic partners
/// get one number.
VelocityNumbering number_unknowns(const Mesh& mesh, const Basis& basis);

} // namespace emapr
