#pragma once

#include <emapr/mesh/topology/periodic_links.h>

namespace emapr {

/// On a mesh that one rank holds alone: sets Cell::piece and Mesh::n_pieces, by the faces alone.
void find_pieces(Mesh& whole);

/// Makes one of those that periodic sides join.
void join_pieces(const PeriodicLinks& links, Mesh& whole);

} // namespace emapr
