#pragma once

#include <emapr/input/case.h>
#include <emapr/space/boundary_nodes.h>

namespace emapr {

/// The orthonormal directions that flat slip walls fix at a node: one for each wall. Throws an InputError, on this
/// rank only, where a wall bends gently.
std::vector<Point> slip_directions(const Mesh& mesh, const BoundaryNode& node,
                                   const std::vector<BoundaryCondition>& conditions);

} // namespace emapr
