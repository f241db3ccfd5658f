#pragma once

#include <emapr/algebra/sparse_vector.h>
#include <emapr/space/space.h>

namespace emapr {

/// A face of one of this rank's cells that lies on the boundary.
struct BoundaryFace {
  int cell, face;
  /// An index into Mesh::boundaries.
  int boundary;
  double area;
  /// Outward, of length 1, from the corners.
  Point normal;
  /// Its product with u is ∫u·n. Empty for a sealed face.
  SparseVector flux;
  /// The face's normal bubble, scaled to a flux of 1. No other cell has its unknowns.
  SparseVector bubble;
};

/// The fluid alone, whose boundary has its faces towards the solids; or the fluid with the solids.
enum class Domain { fluid, whole };

/// Of this rank's cells, but for the periodic ones.
std::vector<BoundaryFace> boundary_faces(const Space& space, Domain domain = Domain::fluid);

} // namespace emapr
