#pragma once

#include <emapr/algebra/constraints.h>
#include <emapr/algebra/sparse_rows.h>
#include <emapr/algebra/stars.h>
#include <emapr/space/space.h>

namespace emapr {

// After shrinking, every order has one pressure in a cell, and contains the element of order 1 with the same pressure.

/// A subspace of a field's free functions.
struct Subspace {
  /// For each of its unknowns, ascending, one of the space's that the same ranks hold and the same rank owns.
  std::vector<int> unknowns;
  /// From its unknowns to all of this rank's. A node on a tilted wall keeps its normal component, but only at the
  /// vertex itself.
  SparseRows prolongation;
};

// The field is the space itself, for the velocity, or a scalar's layout.

/// The piecewise linear functions. With a normal bubble on each face that fluid may cross, the velocity's are the
/// element of order 1. Unknowns that are kept are added as they are: all those of some cells.
Subspace lowest_order_subspace(const Space& space, const UnknownLayout& field, const Constraints& constraints,
                               bool has_face_bubbles, const std::vector<bool>& is_kept = {});

/// Collective. A velocity of order 1, with its pressures, in another space on the same cells. It is the same function
/// on straight faces; inside, cell bubbles even out its divergence.
Vector raise_order(const Space& lowest, const Vector& velocity, const Space& space);

StarMembers star_members(const Space& space, const UnknownLayout& field);

} // namespace emapr
