#pragma once

// The mesh of Gmsh's current model.

#include "vector.h"

#include <gmsh.h>

#include <string>
#include <unordered_map>
#include <vector>

namespace emapr::mesher {

constexpr int linear_triangle = 2, quadratic_triangle = 9;

/// How far a middle node may be moved from a straight edge, as a part of its length.
constexpr double largest_bulge = 0.2;

using Nodes = std::unordered_map<std::size_t, Vector>;

/// One of a list in which Gmsh gives three numbers for each.
inline Vector vector_at(const std::vector<double>& numbers, std::size_t index) {
  return {numbers[3 * index], numbers[3 * index + 1], numbers[3 * index + 2]};
}

inline Nodes nodes_of_model() {
  std::vector<std::size_t> tags;
  std::vector<double> coordinates, parameters;
  gmsh::model::mesh::getNodes(tags, coordinates, parameters, -1, -1, false, false);
  Nodes nodes;
  for (std::size_t i = 0; i < tags.size(); ++i)
    nodes[tags[i]] = vector_at(coordinates, i);
  return nodes;
}

/// The nodes of one element after another, in one entity or in all.
inline std::vector<std::size_t> element_nodes(int type, int entity = -1) {
  std::vector<std::size_t> elements, nodes;
  gmsh::model::mesh::getElementsByType(type, elements, nodes, entity);
  return nodes;
}

struct ElementProperties {
  int n_nodes = 0, n_corners = 0;
  /// Of the nodes in the reference element, with one number for each of its dimensions.
  std::vector<double> places;
};

inline ElementProperties properties_of(int type) {
  ElementProperties properties;
  std::string name;
  int dim = 0, order = 0;
  gmsh::model::mesh::getElementProperties(type, name, dim, order, properties.n_nodes, properties.places,
                                          properties.n_corners);
  return properties;
}

/// The point of a curve or a surface that is nearest to a given one, or that one itself if Gmsh finds none. An entity
/// without a chart has none, and may leave an error in the log.
inline Vector nearest_point(int dim, int entity, const Vector& point) {
  std::vector<double> found, parameters;
  gmsh::model::getClosestPoint(dim, entity, {point.x, point.y, point.z}, found, parameters);
  return found.size() == 3 ? vector_at(found, 0) : point;
}

/// The same, if it is within reach.
inline Vector nearest_point(int dim, int entity, const Vector& point, double reach) {
  const Vector nearest = nearest_point(dim, entity, point);
  return norm(nearest - point) < reach ? nearest : point;
}

inline void move_node(std::size_t node, const Vector& point) {
  gmsh::model::mesh::setNode(node, {point.x, point.y, point.z}, {});
}

} // namespace emapr::mesher
