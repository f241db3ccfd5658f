#pragma once

#include <emapr/element/quadrature.h>
#include <emapr/input/case.h>
#include <emapr/space/boundary_nodes.h>

// The data of `velocity` boundaries. These throw an InputError, on this rank only, where it is not finite.
namespace emapr {

/// The mean over the velocity boundaries that meet at the node.
Point nodal_velocity(int dim, const BoundaryNode& node, const std::vector<BoundaryCondition>& conditions, double t);

struct FaceFlow {
  /// ∫u·n
  double flux = 0;
  /// ∫|u|
  double speed = 0;
  /// How far u·n strays from its mean, as ∫(u·n − mean)² / ∫|u|: of the size of the geometry's error, O(h²).
  double uncertainty = 0;
};

FaceFlow face_flow(const Mesh& mesh, const BoundaryFace& face, const Quadrature& rule, const Field& velocity, double t);

} // namespace emapr
