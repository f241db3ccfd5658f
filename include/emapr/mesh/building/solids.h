#pragma once

#include <emapr/mesh/topology/neighbours.h>

#include <set>

namespace emapr {

/// For its faces towards the fluid that are in no group.
std::string boundary_name_of_solid(const RegionLabel& region);

/// The result of mark_groups without the cells of these regions, by their ids. A face that they leave open keeps its
/// group, or else gets one that is called as the solid is. Vertices keep their ids.
Mesh without_solids(Mesh whole, const Neighbours& neighbours, const std::set<int>& solids);

} // namespace emapr
