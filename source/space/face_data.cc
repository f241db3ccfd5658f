#include <emapr/space/face_data.h>
#include <emapr/space/given_field.h>

namespace emapr {

std::vector<FaceDatum> face_data(const std::vector<BoundaryFace>& faces, const FaceValues& rule, int dim, double t,
                                 const std::function<const Field*(int boundary)>& field_of) {
  std::vector<FaceDatum> data;
  std::map<int, std::vector<Point>> by_boundary;
  for (const BoundaryFace& face : faces)
    if (field_of(face.boundary) != nullptr)
      for (const FacePoint& point : rule.points(face.cell, face.face)) {
        data.push_back({&face, point, 0});
        by_boundary[face.boundary].push_back(point.position);
      }
  for (auto& [boundary, points] : by_boundary)
    points = values_of(*field_of(boundary), dim, points, t);
  for (auto datum = data.rbegin(); datum != data.rend(); ++datum) {
    std::vector<Point>& values = by_boundary[datum->face->boundary];
    datum->value = values.back()[0];
    values.pop_back();
  }
  return data;
}

} // namespace emapr
