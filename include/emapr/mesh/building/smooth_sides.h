#pragma once

#include <emapr/mesh/building/raw_mesh.h>
#include <emapr/mesh/topology/neighbours.h>

namespace emapr {

/// The outer faces of the result of build_cells, tagged with the smooth side between sharp edges that each is in. The
/// tags count from 1, by falling area and then by position. Sides beyond the first thousand are left out.
std::vector<RawMesh::Element> smooth_sides(const Mesh& whole, const Neighbours& neighbours);

} // namespace emapr
