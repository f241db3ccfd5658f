#pragma once

#include <emapr/base/simd.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/space/number_unknowns.h>

#include <memory>

namespace emapr {

/// A matrix for each cell of a batch, as [row][column]. In 2D the last row and column are not used.
using SimdMatrix = std::array<std::array<Simd, 3>, 3>;

struct CurvedBatch;

/// The affine maps through the corners of a batch of cells. Lanes past the last cell repeat it with volume 0, so they
/// add nothing.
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
  /// Those of the space's NodeTurn, with lanes for cells.
  std::vector<NodeTurn> turns;
  /// The rest, unless all of the cells are straight and have no sealed face.
  std::shared_ptr<const CurvedBatch> curved;

  /// A component of ∇λ for the barycentric coordinate of a vertex.
  Simd barycentric_gradient(int vertex, int component) const {
    return vertex > 0 ? inverse[vertex - 1][component]
                      : -(inverse[0][component] + inverse[1][component] + inverse[2][component]);
  }
};

/// For each batch of this rank's cells. It leaves `curved` null.
std::vector<BatchGeometry> batch_geometry(const Mesh& mesh);

/// A unit normal of a face, the same from both of its cells.
Point bubble_normal(const Mesh& mesh, const Cell& cell, int face);

/// Turns the vector whose components one lane has.
inline void turn_in_lane(const Rotation& rotation, int dim, int lane, Simd* components) {
  const Point turned = rotation({components[0][lane], components[1][lane], dim == 3 ? components[2][lane] : 0});
  for (int c = 0; c < dim; ++c)
    components[c][lane] = turned[c];
}

/// Where a point of the reference cell lies.
inline Point map_to_cell(const Mesh& mesh, const Cell& cell, const Point& reference) {
  return shape_of(mesh, cell).map(reference);
}

} // namespace emapr
