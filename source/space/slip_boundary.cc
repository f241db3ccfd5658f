#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/mesh/geometry/round_walls.h>
#include <emapr/space/slip_boundary.h>

#include <algorithm>
#include <map>

namespace emapr {
namespace {

std::vector<Point> wall_normals(const BoundaryNode& node, const std::vector<BoundaryCondition>& conditions) {
  std::vector<Point> normals;
  Vector areas;
  for (const BoundaryNode::Face& face : node.faces)
    if (conditions[face.boundary].fixes() == Fixes::normal) {
      normals.push_back(face.normal);
      areas.push_back(face.area);
    }
  const std::vector<std::size_t> groups = smooth_groups(normals);
  std::vector<Point> sums(normals.size());
  for (std::size_t i = 0; i < normals.size(); ++i)
    sums[groups[i]] += areas[i] * normals[i];
  std::vector<Point> walls;
  for (const Point& sum : sums)
    if (norm(sum) > 0)
      walls.push_back(1 / norm(sum) * sum);
  return walls;
}

/// Above this angle the face is not flat with its wall. A split element cannot seal, and lets pass the tilt that a file
/// with few digits gives.
double flat_angle(const Space& space) {
  return space.sizes().is_split ? 1e-3 : 1e-10;
}

} // namespace

std::vector<Point> slip_directions(const BoundaryNode& node, const std::vector<BoundaryCondition>& conditions) {
  std::vector<Point> directions;
  for (const Point& normal : wall_normals(node, conditions))
    extend_basis(directions, normal, 1e-3);
  return directions;
}

std::vector<SealedFaces> find_sealed_faces(const Space& space, const std::vector<BoundaryCondition>& conditions) {
  std::vector<SealedFaces> sealed(space.n_cells());
  if (std::none_of(conditions.begin(), conditions.end(), [](const auto& one) { return one.fixes() == Fixes::normal; }))
    return sealed;
  const std::vector<BoundaryFace> faces = boundary_faces(space);
  std::map<int, std::vector<Point>> walls_at;
  for (const BoundaryNode& node : boundary_nodes(space, faces))
    walls_at[node.unknowns[0]] = wall_normals(node, conditions);

  const auto is_flat = [&](const BoundaryFace& face) {
    const std::vector<int> nodes = space.element().basis.face_nodes(face.face);
    return std::all_of(nodes.begin(), nodes.end(), [&](int node) {
      const std::vector<Point>& walls = walls_at.at(space.node_unknown(face.cell, node));
      const Point normal = space.turn_at(face.cell, node).back(face.normal);
      return std::any_of(walls.begin(), walls.end(),
                         [&](const Point& wall) { return angle_between(wall, normal) <= flat_angle(space); });
    });
  };
  agree_on_errors(space.comm(), [&] {
    for (const BoundaryFace& face : faces) {
      if (conditions[face.boundary].fixes() != Fixes::normal || is_flat(face))
        continue;
      sealed[face.cell] |= 1 << face.face;
      if (space.sizes().is_split)
        conditions[face.boundary].origin.refuse(format(
            "the slip boundary '%s' bends gently near %s, and only the element 'bubble' can slip along "
            "such a wall. Use that element, or the type 'no slip'.",
            space.mesh().boundaries[face.boundary].name_or_id().c_str(),
            to_string(map_to_cell(space.mesh(), space.mesh().cells[face.cell], onto_face(space.dim(), face.face, {})),
                      space.dim())
                .c_str()));
    }
  });
  return sealed;
}

} // namespace emapr
