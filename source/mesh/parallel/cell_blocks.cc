#include <emapr/mesh/parallel/cell_blocks.h>

#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>

#include <algorithm>

namespace emapr {

CellBlocks::CellBlocks(const Mesh& mesh) : comm_(mesh.comm), in_mesh_(mpi::size(comm_)) {
  const int n_ranks = mpi::size(comm_);
  CellsByRank wanted(n_ranks);
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const std::int64_t id = mesh.cells[cell].id;
    const int rank = rank_of_block(id, mesh.n_global_cells, n_ranks);
    in_mesh_[rank].push_back(cell);
    wanted[rank].push_back(id - block_start(mesh.n_global_cells, rank, n_ranks));
  }
  in_block_ = mpi::exchange(wanted, comm_);
}

Vector send_cell_values(const Vector& values, int width, const CellsByRank& sent, MPI_Comm comm) {
  std::vector<Vector> parts(sent.size());
  for (std::size_t rank = 0; rank < sent.size(); ++rank)
    for (const std::size_t place : sent[rank]) {
      EMAPR_ASSERT((place + 1) * width <= values.size());
      parts[rank].insert(parts[rank].end(), values.data() + place * width, values.data() + (place + 1) * width);
    }
  Vector arrived;
  for (const Vector& part : mpi::exchange(parts, comm))
    arrived.insert(arrived.end(), part.begin(), part.end());
  return arrived;
}

Vector CellBlocks::move(const Vector& values, int width, const CellsByRank& from, const CellsByRank& to) const {
  const Vector arrived = send_cell_values(values, width, from, comm_);
  Vector result(arrived.size());
  const double* next = arrived.data();
  for (const std::vector<std::size_t>& places : to)
    for (const std::size_t place : places) {
      std::copy_n(next, width, result.data() + place * width);
      next += width;
    }
  return result;
}

Vector CellBlocks::to_block(const Vector& values, int width) const {
  return move(values, width, in_mesh_, in_block_);
}

Vector CellBlocks::from_block(const Vector& block, int width) const {
  return move(block, width, in_block_, in_mesh_);
}

} // namespace emapr
