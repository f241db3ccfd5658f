#include <emapr/mesh/parallel/cell_blocks.h>

#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>

#include <algorithm>

namespace emapr {

CellBlocks::CellBlocks(const Mesh& mesh) : comm_(mesh.comm), in_mesh_(mpi::size(comm_)) {
  const int n_ranks = mpi::size(comm_);
  Places wanted(n_ranks);
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    const std::int64_t id = mesh.cells[cell].id;
    EMAPR_ASSERT(0 <= id && id < mesh.n_global_cells);
    const auto rank = static_cast<int>(id * n_ranks / mesh.n_global_cells);
    in_mesh_[rank].push_back(cell);
    wanted[rank].push_back(id - block_start(mesh.n_global_cells, rank, n_ranks));
  }
  in_block_ = mpi::exchange(wanted, comm_);
}

Vector CellBlocks::move(const Vector& values, int width, const Places& from, const Places& to) const {
  std::vector<Vector> parts(from.size());
  std::size_t n_cells = 0;
  for (std::size_t rank = 0; rank < from.size(); ++rank) {
    for (const std::size_t place : from[rank]) {
      EMAPR_ASSERT((place + 1) * width <= values.size());
      parts[rank].insert(parts[rank].end(), values.data() + place * width, values.data() + (place + 1) * width);
    }
    n_cells += to[rank].size();
  }
  parts = mpi::exchange(parts, comm_);
  Vector result(n_cells * width);
  for (std::size_t rank = 0; rank < to.size(); ++rank)
    for (std::size_t i = 0; i < to[rank].size(); ++i)
      std::copy_n(parts[rank].data() + i * width, width, result.data() + to[rank][i] * width);
  return result;
}

Vector CellBlocks::to_block(const Vector& values, int width) const {
  return move(values, width, in_mesh_, in_block_);
}

Vector CellBlocks::from_block(const Vector& block, int width) const {
  return move(block, width, in_block_, in_mesh_);
}

} // namespace emapr
