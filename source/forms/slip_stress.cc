// ∫ n·(∇u)v − (∇·u)(v·n). With it, the wall frees the tangential stress, and not just ∂u/∂n. On a flat wall it is zero.

#include <emapr/forms/slip_stress.h>

namespace emapr {

SlipStress::SlipStress(const Space& space) : values_(space, face_degree(space.sizes())) {
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int face = 0; face <= space.dim(); ++face)
      if (space.is_sealed(cell, face))
        for (const FacePoint& point : values_.points(cell, face))
          points_[cell / simd_width].push_back(point);
}

void SlipStress::add(int batch, double factor, const CellField& u, CellField& result) const {
  if (const auto found = points_.find(batch); found != points_.end())
    for (const FacePoint& point : found->second)
      values_.add_test(point, Part::whole,
                       factor * point.weight * rest_of_stress(values_.gradient(point, u), point.normal), result);
}

} // namespace emapr
