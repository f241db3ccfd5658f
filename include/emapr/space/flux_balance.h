#pragma once

#include <emapr/space/boundary_faces.h>
#include <emapr/space/velocity_boundary.h>

#include <optional>

namespace emapr {

/// Makes the fluxes through each closed piece's faces sum to zero. Returns a warning if that takes more than the
/// discretization's error, and throws an InputError on every rank if it takes more than 1% of ∫|u|. Round-off is judged
/// by the largest speed at any time, since the data may pass through zero.
std::optional<std::string> balance_fluxes(const Mesh& mesh, const std::vector<bool>& closed_pieces,
                                          const std::vector<BoundaryFace>& faces,
                                          const std::vector<BoundaryCondition>& conditions, double t,
                                          double largest_speed, std::vector<FaceFlow>& flows);

} // namespace emapr
