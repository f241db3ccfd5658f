#pragma once

#include <emapr/space/boundary_nodes.h>

namespace emapr {

/// The orthonormal directions that slip walls fix at a node: the mean normal of each smooth wall there.
std::vector<Point> slip_directions(const BoundaryNode& node, const std::vector<BoundaryCondition>& conditions);

/// Collective. For each cell, its slip faces at whose nodes that normal is not the face's own. Fluid would leak through
/// them. Throws an InputError on every rank if there are any and the element is split.
std::vector<SealedFaces> find_sealed_faces(const Space& space, const std::vector<BoundaryCondition>& conditions);

} // namespace emapr
