#pragma once

#include <emapr/base/mpi.h>
#include <emapr/base/vector.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

/// In a file the cells stand in the order of their global numbers. Each rank reads or writes one block of them, which
/// begins with this cell.
inline std::int64_t block_start(std::int64_t n_cells, int rank, int n_ranks) {
  return (n_cells * rank + n_ranks - 1) / n_ranks;
}

/// The rank whose block has a cell.
inline int rank_of_block(std::int64_t id, std::int64_t n_cells, int n_ranks) {
  EMAPR_ASSERT(0 <= id && id < n_cells);
  return static_cast<int>(id * n_ranks / n_cells);
}

/// The first id of this rank's block, and one past its last.
inline std::pair<std::int64_t, std::int64_t> own_block(std::int64_t n_cells, MPI_Comm comm) {
  const int rank = mpi::rank(comm), n_ranks = mpi::size(comm);
  return {block_start(n_cells, rank, n_ranks), block_start(n_cells, rank + 1, n_ranks)};
}

/// For each rank, some cells by their places in a list.
using CellsByRank = std::vector<std::vector<std::size_t>>;

/// Collective. Sends each rank the `width` values of its cells. Returns what has come, in the order of the senders.
Vector send_cell_values(const Vector& values, int width, const CellsByRank& sent, MPI_Comm comm);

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
  Vector move(const Vector& values, int width, const CellsByRank& from, const CellsByRank& to) const;

  MPI_Comm comm_;
  /// The cells that each rank shares with this one.
  CellsByRank in_mesh_, in_block_;
};

} // namespace emapr
