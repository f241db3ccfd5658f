#include <emapr/mesh/raw_mesh.h>

#include <emapr/base/error.h>
#include <emapr/mesh/builder.h>
#include <emapr/mesh/measures.h>

#include <algorithm>

namespace emapr {
namespace {

using NodeList = std::array<int, 4>;

/// Along the shorter diagonal, unless that runs outside a quadrilateral that is not convex.
std::array<NodeList, 2> split_quadrilateral(NodeList q, const std::vector<Point>& nodes) {
  const Point even = nodes[q[2]] - nodes[q[0]];
  const Point odd = nodes[q[3]] - nodes[q[1]];
  const auto runs_inside = [&](const Point& diagonal, int start) {
    const Point& origin = nodes[q[start]];
    const double one_side = cross(diagonal, nodes[q[start + 1]] - origin)[2];
    const double other_side = cross(diagonal, nodes[q[(start + 3) % 4]] - origin)[2];
    return one_side * other_side < -1e-10 * (one_side * one_side + other_side * other_side);
  };
  // Round-off must not choose between the diagonals of a rectangle.
  if (runs_inside(odd, 1) && (!runs_inside(even, 0) || norm(odd) < (1 - 1e-9) * norm(even)))
    std::rotate(q.begin(), q.begin() + 1, q.end());
  return {{{q[0], q[1], q[2]}, {q[0], q[2], q[3]}}};
}

/// Sorted, so that the ids of the cells do not depend on how a format groups them.
std::vector<NodeList> distinct_simplices(const RawMesh& raw) {
  std::vector<NodeList> simplices = raw.simplices;
  for (const NodeList& quadrilateral : raw.quadrilaterals)
    for (const NodeList& triangle : split_quadrilateral(quadrilateral, raw.nodes))
      simplices.push_back(triangle);
  for (NodeList& simplex : simplices) {
    if (raw.dim == 2)
      simplex[3] = static_cast<int>(raw.nodes.size());
    std::sort(simplex.begin(), simplex.end());
  }
  std::sort(simplices.begin(), simplices.end());
  simplices.erase(std::unique(simplices.begin(), simplices.end()), simplices.end());
  return simplices;
}

void check_finite(const Mesh& mesh) {
  for (const Point& vertex : mesh.vertices)
    if (!std::isfinite(norm(vertex)))
      throw InputError("has a node at " + to_string(vertex, 3) + ", which is out of range. Export the mesh again.");
}

void drop_constant_z(Mesh& mesh) {
  const Bounds box = bounds(mesh);
  const Point extent = box.upper - box.lower;
  if (extent[2] > 1e-8 * norm(extent))
    throw InputError("has only a surface, which does not lie in a plane of constant z. If it is the boundary of a "
                     "volume, put the volume in a Physical Volume and mesh with 'gmsh -3'. If it is a 2D mesh, turn it "
                     "into the x-y plane.");
  for (Point& vertex : mesh.vertices)
    vertex[2] = 0;
}

/// Flat means that its least height is lost in the round-off of its coordinates. A boundary layer's cells are not.
bool is_flat(const Mesh& mesh, const Cell& cell) {
  double largest_face = 0;
  double farthest_corner = 0;
  for (int c = 0; c <= mesh.dim; ++c) {
    largest_face = std::max(largest_face, norm(outward_area(mesh, cell, c)));
    farthest_corner = std::max(farthest_corner, norm(mesh.vertex(cell, c)));
  }
  return mesh.dim * cell_volume(mesh, cell) <= 1e-13 * farthest_corner * largest_face;
}

} // namespace

Mesh build_cells(const RawMesh& raw) {
  const std::vector<NodeList> simplices = distinct_simplices(raw);
  Mesh outline;
  outline.comm = MPI_COMM_SELF;
  outline.dim = raw.dim;
  outline.n_global_cells = static_cast<std::int64_t>(simplices.size());

  MeshBuilder builder(outline);
  LooseCell loose;
  for (const NodeList& simplex : simplices) {
    for (int c = 0; c <= raw.dim; ++c)
      loose.corners.at(c) = {simplex[c], raw.nodes[simplex[c]]};
    builder.add(loose);
    ++loose.id;
  }
  Mesh mesh = std::move(builder).finish();

  check_finite(mesh);
  if (mesh.dim == 2)
    drop_constant_z(mesh);
  for (const Cell& cell : mesh.cells)
    if (is_flat(mesh, cell))
      throw InputError("has a flat cell at " + to_string(cell_centre(mesh, cell), mesh.dim) +
                       ". Mend the geometry there, or mesh it again with another cell size.");
  return mesh;
}

} // namespace emapr
