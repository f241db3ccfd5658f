#pragma once

namespace emapr::mesher {

/// Gmsh puts the inner nodes of a triangle of a high degree on its surface, but not in line with those of its edges.
/// The polynomial through them then wiggles, and comes no closer to the wall with the degree. This moves them to the
/// surface's nearest points to a smooth blend of the edges.
void smooth_wall_nodes(int degree);

/// The same for the nodes along the edges within a surface. Gmsh spaces them by the surface's parameters, which run
/// wild near a pole. Their middles stay, unless it `recentres` them. The degree must be at least 2.
void smooth_wall_edges(int degree, bool recentres);

} // namespace emapr::mesher
