#pragma once

#include <emapr/base/vector.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

/// In a file the cells stand in the order of their global numbers. Each rank reads or writes one block of them, which
/// begins with this cell.
inline std::int64_t block_start(std::int64_t n_cells, int rank, int n_ranks) {
  return (n_cells * rank + n_ranks - 1) / n_ranks;
}

/// Moves values, `width` for each cell, between a mesh's own cells and those blocks.
class CellBlocks {
public:
  /// Collective, as both moves are.
  explicit CellBlocks(const Mesh& mesh);

  /// From the order of Mesh::cells to this rank's block.
  Vector to_block(const Vector& values, int width) const;
  /// The inverse of to_block.
  Vector from_block(const Vector& block, int width) const;

private:
  /// For each other rank, the places of the cells that it shares with this one.
  using Places = std::vector<std::vector<std::size_t>>;
  Vector move(const Vector& values, int width, const Places& from, const Places& to) const;

  MPI_Comm comm_;
  Places in_mesh_, in_block_;
};

} // namespace emapr
