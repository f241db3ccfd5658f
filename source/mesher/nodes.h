#pragma once

// The mesh of Gmsh's current model.

#include "vector.h"

#include <gmsh.h>

#include <unordered_map>
#include <vector>

namespace emapr::mesher {

constexpr int linear_triangle = 2, quadratic_triangle = 9;

/// How far a middle node may be moved from a straight edge, as a part of its length.
constexpr double largest_bulge = 0.2;

using Nodes = std::unordered_map<std::size_t, Vector>;

inline Nodes nodes_of_model() {
  std::vector<std::size_t> tags;
  std::vector<double> coordinates, parameters;
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
  Nodes nodes;
  for (std::size_t i = 0; i < tags.size(); ++i)
    nodes[tags[i]] = {coordinates[3 * i], coordinates[3 * i + 1], coordinates[3 * i + 2]};
  return nodes;
}

/// The nodes of one element after another, in one entity or in all.
inline std::vector<std::size_t> element_nodes(int type, int entity = -1) {
  std::vector<std::size_t> elements, nodes;
  gmsh::model::mesh::getElementsByType(type, elements, nodes, entity);
  return nodes;
}

inline void move_node(std::size_t node, const Vector& point) {
  gmsh::model::mesh::setNode(node, {point.x, point.y, point.z}, {});
}

} // namespace emapr::mesher
