#pragma once

#include <emapr/space/boundary_faces.h>
#include <emapr/space/face_values.h>

namespace emapr {

/// A scalar datum of a boundary, at one point of a face's rule.
struct FaceDatum {
  const BoundaryFace* face;
  FacePoint point;
  double value;
};

/// At all points of the faces, in their order. `field_of` gives a boundary's field, or null to leave its faces out.
/// Throws an InputError, on this rank only, where a value is not finite.
std::vector<FaceDatum> face_data(const std::vector<BoundaryFace>& faces, const FaceValues& rule, int dim, double t,
                                 const std::function<const Field*(int boundary)>& field_of);

} // namespace emapr
