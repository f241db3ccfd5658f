#include <emapr/space/given_field.h>
#include <emapr/space/velocity_boundary.h>

namespace emapr {

FaceFlow face_flow(const Mesh& mesh, const BoundaryFace& face, const Quadrature& rule, const Field& velocity,
                   double t) {
  double mean = 0;
  double mean_square = 0;
  double mean_speed = 0;
  for (int q = 0; q < rule.size(); ++q) {
    const Point u = value_of(velocity, mesh.dim, map_to_cell(mesh, mesh.cells[face.cell], rule.points[q]), t);
    const double normal = dot(u, face.normal);
    mean += rule.weights[q] * normal;
    mean_square += rule.weights[q] * normal * normal;
    mean_speed += rule.weights[q] * norm(u);
  }
  const double uncertainty = mean_speed > 0 ? (mean_square - mean * mean) / mean_speed : 0;
  return {face.area * mean, face.area * mean_speed, face.area * uncertainty};
}

} // namespace emapr
