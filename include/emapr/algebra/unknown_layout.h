#pragma once

#include <emapr/algebra/ghost_exchange.h>
#include <emapr/base/assert.h>
#include <emapr/base/simd.h>

#include <algorithm>

namespace emapr {
/// Where the unknowns of a continuous field lie: on which cells, and on which ranks.
class UnknownLayout {
public:
  /// Collective. The numbering lists `per_cell` local indices for each cell.
  UnknownLayout(Numbering numbering, int per_cell, MPI_Comm comm)
      : comm_(comm), per_cell_(per_cell), numbering_(std::move(numbering)), exchange_(numbering_, comm) {}

  MPI_Comm comm() const { return comm_; }
  const Numbering& numbering() const { return numbering_; }
  const GhostExchange& exchange() const { return exchange_; }

  int n_cells() const { return n_cells_; }
  int n_batches() const { return (n_cells_ + simd_width - 1) / simd_width; }
  /// How many of a batch's lanes have a cell of their own: all, but in the last batch.
  int n_lanes(int batch) const { return std::min(simd_width, n_cells_ - batch * simd_width); }

  int unknowns_per_cell() const { return per_cell_; }
  /// A cell's local indices.
  const int* unknowns(int cell) const {
    EMAPR_ASSERT(0 <= cell && cell < n_cells_);
    return &numbering_.of_cells[std::size_t{1} * cell * per_cell_];
  }

  /// A batch's entries of a vector. Spare lanes repeat the last cell.
  void gather(int batch, const double* vector, Simd* values) const;
  void gather(int batch, const Vector& vector, Simd* values) const {
    EMAPR_ASSERT(static_cast<int>(vector.size()) >= numbering_.n_local());
    gather(batch, vector.data(), values);
  }
  /// Adds this rank's contribution only: sum_shared completes the vector.
  void scatter(int batch, const Simd* values, Vector& vector) const;

private:
  MPI_Comm comm_;
  int per_cell_;
  Numbering numbering_;
  GhostExchange exchange_;
  int n_cells_ = static_cast<int>(numbering_.of_cells.size() / per_cell_);
};
} // namespace emapr
