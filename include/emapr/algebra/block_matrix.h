#pragma once

#include <emapr/algebra/distributed_matrix.h>

#include <cstdint>
#include <string>

namespace emapr {

/// A square dealii::TrilinosWrappers::BlockSparseMatrix with its rows at their owners, and the BlockVectors of its
/// products. All is collective.
class BlockMatrix {
public:
  /// The unknowns of each block of rows, which are also those of the columns. All blocks start empty.
  BlockMatrix(std::vector<IndexList> blocks, MPI_Comm comm);
  ~BlockMatrix();

  int n_blocks() const { return static_cast<int>(blocks_.size()); }

  /// Sets a block to the sum of the ranks' parts, which must have the same pattern each time, and of whole matrices.
  void set_block(int row, int column, const SparseRows& part, const std::vector<DistributedMatrix>& others = {});

  /// y = A x or Aᵀ x, on the owned entries of each block.
  void multiply(const std::vector<const double*>& x, const std::vector<double*>& y, bool transposed) const;

  /// An entry of a block, with indices from 0.
  struct Entry {
    std::int64_t row, column;
    double value;
  };
  /// Those of this rank's rows that are not zero. It does not communicate.
  std::vector<Entry> entries(int row, int column) const;
  /// The rows of a block of rows, on all ranks together.
  std::int64_t size(int block) const;

  /// This rank's share of a block in Matrix Market's coordinate format. The file is all ranks' shares in turn.
  std::string matrix_market(int row, int column) const;

private:
  struct Wrapped;

  std::vector<IndexList> blocks_;
  MPI_Comm comm_;
  std::unique_ptr<Wrapped> wrapped_;
  /// For each block, whether its pattern is that of a part alone.
  std::vector<bool> has_pattern_;
};

} // namespace emapr
