#pragma once

#include <emapr/mesh/measures.h>

#include <limits>

namespace emapr {

/// What helps a user to tell a mesh's boundaries apart, and to judge its cells.
struct MeshSurvey {
  /// Some faces or cells.
  struct Part {
    std::int64_t count = 0;
    Bounds box;
  };
  struct Extreme {
    double value = 0;
    Point cell_centre;
  };
  /// Gradients lose accuracy as an angle nears 180°. Small angles alone, as in a boundary layer, do no such harm.
  static constexpr double poor_angle = 160;

  /// In the order of the mesh's labels.
  std::vector<Part> boundaries, surfaces, regions;
  double shortest_edge = std::numeric_limits<double>::infinity();
  double longest_edge = 0;
  /// In degrees, between two edges of a triangle or two faces of a tetrahedron.
  Extreme smallest_angle{180, {}}, largest_angle;
  /// The longest edge over the least height.
  Extreme aspect_ratio;
  /// See CellShape::least_jacobian.
  Extreme least_jacobian{1, {}};
  std::int64_t n_poor_cells = 0, n_curved_cells = 0;
};

/// Of this rank's cells.
MeshSurvey survey(const Mesh& mesh);

} // namespace emapr
