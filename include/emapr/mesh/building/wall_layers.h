#pragma once

#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/mesh.h>

// On a mesh that one rank holds alone, with ids that are indices. `is_wall` has an entry for each boundary.
namespace emapr {

/// Cuts each cell that touches a wall where the linear function that is 1 at the walls' vertices, and 0 at the others,
/// equals ½, ¾, ⅞… and splits the slices into simplices. Periodic sides stay alike, and curved cells keep their shape.
Mesh add_wall_layers(Mesh whole, const std::vector<bool>& is_wall, int n_layers,
                     const std::vector<PeriodicPair>& pairs);

/// About how many cells that gives.
double count_layered_cells(const Mesh& whole, const std::vector<bool>& is_wall, int n_layers);

} // namespace emapr
