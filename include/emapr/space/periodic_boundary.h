#pragma once

#include <emapr/space/space.h>

#include <map>

namespace emapr {

/// Collective. Gives the unknowns of partner faces one number, and closes the gaps that this leaves. It takes and
/// leaves global numbers in `of_cells`. A cell that touches both sides then lists an unknown twice.
std::vector<NodeTurn> identify_periodic_unknowns(const Mesh& mesh, const Basis& basis, Numbering& numbering);

/// Collective. A node that one turn or a chain of them brings back to itself moves only along that rotation's axis.
/// These are the orthonormal directions that are fixed, by the first unknown of each such node that this rank holds.
std::map<int, std::vector<Point>> directions_across_axes(const Space& space);

} // namespace emapr
