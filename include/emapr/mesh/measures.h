#pragma once

#include <emapr/mesh/mesh.h>

namespace emapr {

// Of the straight cell with these corners.

/// Positive if the edges from the first corner to the others are right-handed.
double signed_volume(const Mesh& mesh, const Cell& cell);

double cell_volume(const Mesh& mesh, const Cell& cell);

/// The mean of the corners.
Point cell_centre(const Mesh& mesh, const Cell& cell);

/// The mean of the corners but one.
Point face_centre(const Mesh& mesh, const Cell& cell, int face);

/// The outward normal of the face opposite a corner, with the face's area as its length.
Point outward_area(const Mesh& mesh, const Cell& cell, int face);

/// Whether that is the normal of the face's corners in their order, by the right-hand rule; in 2D, to the edge's right.
bool ascending_normal_points_out(const Mesh& mesh, const Cell& cell, int face);

/// Whether its least height is lost in the round-off of its coordinates. That of a boundary layer's cells is not.
bool is_flat(const Mesh& mesh, const Cell& cell);

// Of the cell as it is curved.

double curved_volume(const Mesh& mesh, const Cell& cell);
double curved_area(const Mesh& mesh, const Cell& cell, int face);

/// A box along the axes.
struct Bounds {
  Point lower, upper;

  /// Just enough to hold the point.
  void widen(const Point& x);
};

/// The bounding box of the whole mesh's vertices. Collective.
Bounds bounds(const Mesh& mesh);

/// One more than the highest id of a vertex. Collective.
std::int64_t count_vertex_ids(const Mesh& mesh);

/// Of the whole mesh.
struct MeshMeasures {
  /// Of the fluid, and of the solids.
  double volume = 0, solid_volume = 0;
  /// The diagonal of the bounding box.
  double diameter = 0;
  /// Lengths or areas, in the order of Mesh::boundaries.
  std::vector<double> boundary_areas;
  /// Likewise for Mesh::surfaces, with the mean of each one's normal.
  std::vector<double> surface_areas;
  std::vector<Point> surface_normals;
  std::vector<double> piece_volumes;
};

/// Of the cells as they are curved. Collective.
MeshMeasures measure(const Mesh& mesh);

/// Collective. For each piece of the mesh, whether its fluid has a face of a boundary, by index, that is wanted.
std::vector<bool> pieces_touching(const Mesh& mesh, const std::function<bool(int boundary)>& is_wanted);

} // namespace emapr
