#pragma once

#include <emapr/mesh/adaptation/roots.h>

#include <vector>

namespace emapr {

/// Collective. The leaves of the coarsest conforming mesh that is at least as deep as wanted at each of the present
/// leaves, and whose cells are sound. Each rank gets those that begin within its own, in order.
///
/// It bisects from the roots on, so coarsening is just a lesser wish, and the result depends on no partition.
std::vector<Lineage> conforming_leaves(const Roots& roots, const std::vector<Lineage>& leaves,
                                       const std::vector<int>& wanted_depths);

} // namespace emapr
