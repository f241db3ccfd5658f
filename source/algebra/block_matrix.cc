#include <emapr/algebra/block_matrix.h>
#include <emapr/algebra/trilinos.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>

#include <deal.II/lac/trilinos_block_sparse_matrix.h>
#include <deal.II/lac/trilinos_parallel_block_vector.h>

namespace emapr {

struct BlockMatrix::Wrapped {
  dealii::TrilinosWrappers::BlockSparseMatrix matrix;
  dealii::TrilinosWrappers::MPI::BlockVector source, image;
};

BlockMatrix::BlockMatrix(std::vector<IndexList> blocks, MPI_Comm comm)
    : blocks_(std::move(blocks)), comm_(comm), wrapped_(std::make_unique<Wrapped>()),
      has_pattern_(blocks_.size() * blocks_.size()) {
  std::vector<dealii::IndexSet> owned;
  wrapped_->matrix.reinit(n_blocks(), n_blocks());
  for (int row = 0; row < n_blocks(); ++row) {
    owned.push_back(owned_indices(blocks_[row], comm));
    const SparseRows empty{0, std::vector<std::size_t>(blocks_[row].global.size() + 1), {}, {}};
    for (int column = 0; column < n_blocks(); ++column)
      sum_into(wrapped_->matrix.block(row, column), {{empty, blocks_[row], blocks_[column]}}, comm);
  }
  wrapped_->matrix.collect_sizes();
  wrapped_->source.reinit(owned, comm);
  wrapped_->image.reinit(owned, comm);
}

BlockMatrix::~BlockMatrix() = default;

void BlockMatrix::set_block(int row, int column, const SparseRows& part, const std::vector<DistributedMatrix>& others) {
  EMAPR_ASSERT(0 <= row && row < n_blocks() && 0 <= column && column < n_blocks());
  std::vector<SparseRows> other_rows(others.size());
  std::transform(others.begin(), others.end(), other_rows.begin(), std::mem_fn(&DistributedMatrix::owned_rows));
  const IndexList global_already;
  std::vector<MatrixPart> parts{{part, blocks_[row], blocks_[column]}};
  for (const SparseRows& rows : other_rows)
    parts.push_back({rows, blocks_[row], global_already});
  const std::size_t block = row * blocks_.size() + column;
  sum_into(wrapped_->matrix.block(row, column), parts, comm_, has_pattern_[block] && others.empty());
  has_pattern_[block] = others.empty();
}

void BlockMatrix::multiply(const std::vector<const double*>& x, const std::vector<double*>& y, bool transposed) const {
  EMAPR_ASSERT(x.size() == blocks_.size() && y.size() == blocks_.size());
  auto& [matrix, source, image] = *wrapped_;
  for (int block = 0; block < n_blocks(); ++block)
    std::copy_n(x[block], blocks_[block].n_owned, source.block(block).begin());
  if (transposed)
    matrix.Tvmult(image, source);
  else
    matrix.vmult(image, source);
  for (int block = 0; block < n_blocks(); ++block)
    std::copy_n(image.block(block).begin(), blocks_[block].n_owned, y[block]);
}

std::vector<BlockMatrix::Entry> BlockMatrix::entries(int row, int column) const {
  const SparseRows rows = owned_rows_of(wrapped_->matrix.block(row, column));
  std::vector<Entry> result;
  for (int i = 0; i < rows.n_rows(); ++i)
    for (std::size_t e = rows.start[i]; e < rows.start[i + 1]; ++e)
      if (rows.values[e] != 0)
        result.push_back({blocks_[row].global[i], rows.columns[e], rows.values[e]});
  return result;
}

std::int64_t BlockMatrix::size(int block) const {
  return static_cast<std::int64_t>(wrapped_->matrix.block(block, block).m());
}

std::string BlockMatrix::matrix_market(int row, int column) const {
  const std::vector<Entry> own = entries(row, column);
  std::string lines;
  for (const Entry& entry : own)
    lines +=
        std::to_string(entry.row + 1) + ' ' + std::to_string(entry.column + 1) + ' ' + exact_text(entry.value) + '\n';
  const std::string sizes = std::to_string(size(row)) + ' ' + std::to_string(size(column)) + ' ' +
                            std::to_string(mpi::sum(static_cast<std::int64_t>(own.size()), comm_));
  return mpi::rank(comm_) == 0 ? "%%MatrixMarket matrix coordinate real general\n" + sizes + '\n' + lines : lines;
}

} // namespace emapr
