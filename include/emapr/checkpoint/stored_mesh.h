#pragma once

#include <emapr/checkpoint/format.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/parallel/cell_blocks.h>
#include <emapr/space/space.h>

// The sections that describe a checkpoint's mesh.
namespace emapr {

/// A checkpoint with the mesh and the element, and no more.
Checkpoint stored_mesh(const Space& space, const CellBlocks& blocks);

/// Those by which its mesh was read.
MeshRules stored_rules(const Checkpoint& checkpoint);

/// Nothing unless its mesh had a forest. Then the second gives this rank's block, unchecked, or throws a
/// DamagedCheckpoint.
std::optional<WallFit> stored_fit(const Checkpoint& checkpoint);
std::vector<Lineage> stored_leaves(const Checkpoint& checkpoint);

/// The cells of this rank's block. Throws a DamagedCheckpoint, on every rank.
std::vector<CellShape> stored_shapes(const Checkpoint& checkpoint, MPI_Comm comm);

/// Those as a mesh whose cells share no vertices. It has their regions, solids and boundaries, unless the checkpoint is
/// from a release that stored none.
Mesh loose_cells(const Checkpoint& checkpoint, MPI_Comm comm);
/// Gives such a mesh one more cell.
Cell& add_loose_cell(const CellShape& shape, Mesh& mesh);

/// Why the checkpoint's unknowns are not those of the space, as "it has …, and the case …". Empty if they are.
std::string difference_from(const Space& space, const Checkpoint& checkpoint);

} // namespace emapr
