#pragma once

#include <emapr/mesh/building/raw_mesh.h>

namespace emapr {

/// The cells of a RawMesh as triangles or tetrahedra that fit together.
struct RawSimplices {
  struct Tagged {
    /// A triangle leaves the last one unused.
    std::array<int, 4> nodes{};
    int tag = 0;
  };

  std::vector<Tagged> simplices;
  /// The mesh's own, and then the new ones.
  std::vector<Point> nodes;
  EdgeBends bends;
};

/// In 3D, each quadrilateral is cut at its corner of the least rank, so the cells on its two sides agree.
RawSimplices split_cells(const RawMesh& raw, const std::vector<int>& ranks);

} // namespace emapr
