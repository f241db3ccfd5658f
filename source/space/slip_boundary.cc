#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/space/slip_boundary.h>

namespace emapr {

std::vector<Point> slip_directions(const Mesh& mesh, const BoundaryNode& node,
                                   const std::vector<BoundaryCondition>& conditions) {
  // Mesh files with few digits tilt the faces of a flat wall by up to this angle.
  constexpr double flat = 1e-3;
  constexpr double degree = M_PI / 180;
  constexpr double corner = 40 * degree;

  std::vector<Point> walls;
  for (const BoundaryNode::Face& face : node.faces) {
    if (conditions[face.boundary].type != BoundaryType::slip)
      continue;
    bool is_new = true;
    for (Point& wall : walls) {
      const double angle = std::atan2(norm(cross(wall, face.normal)), dot(wall, face.normal));
      if (angle > flat && angle <= corner)
        throw InputError(conditions[face.boundary].origin.message(format(
            "the slip boundary '%s' bends by %.2g degrees at %s. Slip needs flat walls that meet at more than 40 "
            "degrees. Give a curved wall the type 'no slip' or 'velocity'.",
            mesh.boundaries[face.boundary].name_or_id().c_str(), angle / degree,
            to_string(node.position, mesh.dim).c_str())));
      if (angle <= flat) {
        wall += face.normal;
        is_new = false;
      }
    }
    if (is_new)
      walls.push_back(face.normal);
  }

  std::vector<Point> directions;
  for (const Point& wall : walls) {
    Point rest = 1 / norm(wall) * wall;
    for (const Point& direction : directions)
      rest += -dot(rest, direction) * direction;
    if (norm(rest) > flat)
      directions.push_back(1 / norm(rest) * rest);
  }
  return directions;
}

} // namespace emapr
