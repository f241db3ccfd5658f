#pragma once

#include <emapr/mesh/building/raw_mesh.h>

// An InputError from here continues the sentence "the mesh 'name' ".
namespace emapr {

/// Turns a 2D mesh from a plane of constant x, y or z into the x-y plane, with the other two axes in their order.
void lay_flat(RawMesh& raw);

/// The mesh on MPI_COMM_SELF, with checked cells and their regions, but no boundaries yet. A cell with several tags
/// takes the one with the highest claim, and then the fewest cells. Its vertex ids are indices into `nodes`, or beyond
/// for new vertices. See split_cells for the ranks. The last argument limits the degree of the cells' maps.
Mesh build_cells(const RawMesh& raw, const std::vector<int>& ranks, const std::map<int, int>& claims,
                 int highest_degree);

} // namespace emapr
