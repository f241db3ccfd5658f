#include <emapr/space/velocity_boundary.h>

#include <emapr/space/given_field.h>

namespace emapr {

FaceFlow face_flow(const std::vector<FacePoint>& points, int dim, const Field& velocity, double t) {
  FaceFlow flow;
  double area = 0;
  double square = 0;
  for (const FacePoint& point : points) {
    const Point u = value_of(velocity, dim, point.position, t);
    const double normal = dot(u, point.normal);
    area += point.weight;
    square += point.weight * normal * normal;
    flow.flux += point.weight * normal;
    flow.speed += point.weight * norm(u);
  }
  if (flow.speed > 0)
    flow.uncertainty = (area * square - flow.flux * flow.flux) / flow.speed;
  return flow;
}

} // namespace emapr
