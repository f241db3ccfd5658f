#pragma once

#include <emapr/space/boundary_faces.h>
#include <emapr/space/boundary_nodes.h>

namespace emapr {

/// The fully developed flow through one boundary, scaled so that a unit volume enters in unit time.
struct InletProfile {
  /// The velocity at each of the given nodes.
  std::vector<Point> velocities;
  /// The outward flux through each of the given faces.
  Vector fluxes;
};

/// Throws an InputError on every rank if there is none.
InletProfile inlet_profile(const Space& space, int boundary, const std::vector<BoundaryCondition>& conditions,
                           const std::vector<BoundaryFace>& faces, const std::vector<BoundaryNode>& nodes);

} // namespace emapr
