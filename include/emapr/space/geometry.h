#pragma once

#include <emapr/base/simd.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

using SimdMatrix = std::array<std::array<Simd, 3>, 3>;

/// The affine maps of a batch of cells. Lanes past the last cell repeat it with volume 0, so they add nothing.
struct BatchGeometry {
  /// J[c][a] = ∂x_c/∂x̂_a
  SimdMatrix jacobian{};
  /// Row a is ∇λ_{a+1}.
  SimdMatrix inverse{};
  Simd volume{};
  /// Scales the inner modes, which are mapped by J, to the size of the other functions.
  Simd inverse_size{};
  /// The direction of each face's bubble: see bubble_normal.
  std::array<std::array<Simd, 3>, 4> normal{};

  Simd barycentric_gradient(int vertex, int component) const {
    return vertex > 0 ? inverse[vertex - 1][component]
                      : -(inverse[0][component] + inverse[1][component] + inverse[2][component]);
  }
};

std::vector<BatchGeometry> batch_geometry(const Mesh& mesh);

/// A unit normal of a face, the same from both of its cells.
Point bubble_normal(const Mesh& mesh, const Cell& cell, int face);

/// Where a point of the reference cell lies.
Point map_to_cell(const Mesh& mesh, const Cell& cell, const Point& reference);
/// Its inverse.
Point map_to_reference(const Mesh& mesh, const Cell& cell, const Point& x);

} // namespace emapr
