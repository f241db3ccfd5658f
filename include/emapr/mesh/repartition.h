#pragma once

#include <emapr/mesh/mesh.h>

#include <map>

namespace emapr {

/// The same mesh, with each of this rank's cells moved to the given rank of mesh.comm. A rank may end up with none.
/// Collective, and no rank holds more than its old and its new part.
///
/// Global ids, boundaries, regions and bends stay, and periodic sides are joined again. Indices do not stay: each rank
/// has its cells along a space-filling curve, with the curved ones last. Find a cell again by Cell::id.
Mesh repartition(const Mesh& mesh, const std::vector<int>& rank_of_cell);

/// The same, with the cells that a rank receives in an order that it gives.
Mesh repartition(const Mesh& mesh, const std::vector<int>& rank_of_cell,
                 const std::map<std::int64_t, int>& index_of_id);

} // namespace emapr
