#include <emapr/mesh/survey/survey.h>

#include <emapr/mesh/geometry/cell_shape.h>

#include <algorithm>

namespace emapr {
namespace {

/// A face, or for −1 the cell.
void survey_part(const Mesh& mesh, const Cell& cell, int face, MeshSurvey::Part& part) {
  if (part.count++ == 0)
    part.box.lower = part.box.upper = mesh.vertex(cell, face == 0 ? 1 : 0);
  for (int c = 0; c <= mesh.dim; ++c)
    if (c != face)
      part.box.widen(mesh.vertex(cell, c));
}

void survey_shape(const Mesh& mesh, const Cell& cell, MeshSurvey& result) {
  bool is_poor = false;
  double largest_face = 0;
  for (int face = 0; face <= mesh.dim; ++face)
    largest_face = std::max(largest_face, norm(outward_area(mesh, cell, face)));
  for (int a = 0; a <= mesh.dim; ++a)
    for (int b = 0; b < a; ++b) {
      const double edge = norm(mesh.vertex(cell, a) - mesh.vertex(cell, b));
      result.shortest_edge = std::min(result.shortest_edge, edge);
      result.longest_edge = std::max(result.longest_edge, edge);

      const Point one = outward_area(mesh, cell, a), other = outward_area(mesh, cell, b);
      const double degrees = std::atan2(norm(cross(one, other)), -dot(one, other)) * 180 / M_PI;
      if (const double ratio = edge * largest_face / (mesh.dim * cell_volume(mesh, cell));
          ratio > result.aspect_ratio.value)
        result.aspect_ratio = {ratio, cell_centre(mesh, cell)};
      if (degrees < result.smallest_angle.value)
        result.smallest_angle = {degrees, cell_centre(mesh, cell)};
      if (degrees > result.largest_angle.value)
        result.largest_angle = {degrees, cell_centre(mesh, cell)};
      is_poor = is_poor || degrees > MeshSurvey::poor_angle;
    }
  result.n_poor_cells += is_poor ? 1 : 0;
  result.n_curved_cells += cell.is_curved() ? 1 : 0;
  if (const CellShape shape = shape_of(mesh, cell);
      cell.is_curved() && !shape.has_jacobian_above(result.least_jacobian.value))
    result.least_jacobian = {shape.least_jacobian(), cell_centre(mesh, cell)};
}

} // namespace

MeshSurvey survey(const Mesh& mesh) {
  MeshSurvey result;
  result.boundaries.resize(mesh.boundaries.size());
  result.surfaces.resize(mesh.surfaces.size());
  result.regions.resize(mesh.regions.size());
  for (const Cell& cell : mesh.cells) {
    survey_shape(mesh, cell, result);
    const auto region = std::lower_bound(mesh.regions.begin(), mesh.regions.end(), cell.region,
                                         [](const RegionLabel& label, int id) { return label.id < id; });
    survey_part(mesh, cell, -1, result.regions[region - mesh.regions.begin()]);
    for (int face = 0; face <= mesh.dim; ++face)
      if (cell.boundary[face] != Cell::inner_face)
        survey_part(mesh, cell, face, result.boundaries[cell.boundary[face]]);
      else if (cell.surface[face] > 0)
        survey_part(mesh, cell, face, result.surfaces[cell.surface[face] - 1]);
  }
  return result;
}

} // namespace emapr
