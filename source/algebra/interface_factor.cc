#include <emapr/algebra/interface_factor.h>
#include <emapr/algebra/mumps.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>

#include <deal.II/base/mpi_noncontiguous_partitioner.h>
#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/vector.h>

#include <optional>

namespace emapr {
namespace {

/// Every rank factors the whole of a small sum. A solve is then one message, where MUMPS's takes dozens.
class RepeatedFactor final : public InterfaceFactor {
public:
  RepeatedFactor(const Interface& interface, const Vector& complement)
      : interface_(interface), n_(interface.n_global), factors_(n_), whole_(n_) {
    const std::vector<int>& numbers = interface.numbers;
    Vector sum(std::size_t{1} * n_ * n_);
    for (std::size_t j = 0; j < numbers.size(); ++j)
      for (std::size_t i = 0; i < numbers.size(); ++i)
        sum[std::size_t{1} * numbers[j] * n_ + numbers[i]] = complement[j * numbers.size() + i];
    mpi::sum_each(sum, interface.comm);
    std::copy(sum.begin(), sum.end(), &factors_(0, 0));
    bool is_singular = false;
    try {
      factors_.compute_lu_factorization();
    } catch (const dealii::ExceptionBase&) {
      is_singular = true;
    }
    if (mpi::any(is_singular, interface.comm))
      throw RunError("the factorization met a singular matrix. Try a smaller 'time/step'.");
  }

  void solve(double* x) override {
    const std::vector<int>& numbers = interface_.numbers;
    whole_ = 0;
    for (std::size_t i = 0; i < numbers.size(); ++i)
      whole_[numbers[i]] = x[i];
    MPI_Allreduce(MPI_IN_PLACE, whole_.data(), n_, MPI_DOUBLE, MPI_SUM, interface_.comm);
    factors_.solve(whole_);
    for (std::size_t i = 0; i < numbers.size(); ++i)
      x[i] = whole_[numbers[i]];
  }

private:
  const Interface& interface_;
  int n_;
  dealii::LAPACKFullMatrix<double> factors_;
  dealii::Vector<double> whole_;
};

SparseRows as_rows(const Vector& columns, std::size_t n) {
  SparseRows rows;
  for (std::size_t row = 0; row < n; ++row) {
    for (std::size_t column = 0; column < n; ++column) {
      rows.columns.push_back(static_cast<int>(column));
      rows.values.push_back(columns[column * n + row]);
    }
    rows.start.push_back(rows.values.size());
  }
  return rows;
}

/// MUMPS. Its entries and vectors stay distributed, and rank 0 orders a graph of the interface's blocks only.
class DistributedFactor final : public InterfaceFactor {
public:
  DistributedFactor(const Interface& interface, const Vector& complement, Symmetry symmetry, RightSide right_side)
      : comm_(interface.comm), mumps_(symmetry, interface.comm) {
    DMUMPS_STRUC_C& id = mumps_.id;
    mumps_.control(15) = 1; // analysis by blocks
    mumps_.control(21) = 1; // distributed solution
    std::vector<std::vector<int>> to_first_rank(mpi::size(interface.comm));
    to_first_rank[0] = interface.block_starts;
    std::vector<int> starts{interface.n_global + 1};
    for (const std::vector<int>& of_rank : mpi::exchange(to_first_rank, interface.comm))
      for (const int start : of_rank)
        starts.push_back(start + 1);
    std::sort(starts.begin(), starts.end());
    id.nblk = static_cast<int>(starts.size()) - 1;
    id.blkptr = starts.data();

    for (const int number : interface.numbers)
      wanted_.push_back(number + 1);
    id.n = interface.n_global;
    mumps_.factor_sum(as_rows(complement, wanted_.size()), wanted_);

    id.nloc_rhs = static_cast<int>(wanted_.size());
    id.lrhs_loc = id.nloc_rhs + 1;
    id.lsol_loc = id.info[22] + 1;
    right_side_.resize(id.lrhs_loc);
    solved_.resize(id.lsol_loc);
    solution_.resize(id.lsol_loc);
    id.irhs_loc = Mumps::with_spare(wanted_);
    id.rhs_loc = right_side_.data();
    id.isol_loc = solved_.data();
    id.sol_loc = solution_.data();
    if (right_side == RightSide::distributed) {
      mumps_.control(20) = 10;
      return;
    }
    gathered_.resize(id.n);
    id.rhs = gathered_.data();
    id.lrhs = id.n;
  }

  void solve(double* x) override {
    const int n_wanted = mumps_.id.nloc_rhs;
    if (gathered_.empty()) {
      std::copy_n(x, n_wanted, right_side_.begin());
    } else {
      std::fill(gathered_.begin(), gathered_.end(), 0);
      for (int i = 0; i < n_wanted; ++i)
        gathered_[wanted_[i] - 1] = x[i];
      mpi::sum_each(gathered_, comm_);
    }
    mumps_.run(Mumps::substitute);
    // The first solve tells which rank gets which entries.
    const int n_solved = mumps_.id.lsol_loc - 1;
    using Indices = std::vector<dealii::types::global_dof_index>;
    if (!redistribution_)
      redistribution_.emplace(Indices(solved_.begin(), solved_.begin() + n_solved),
                              Indices(wanted_.begin(), wanted_.begin() + n_wanted), comm_);
    redistribution_->export_to_ghosted_array(dealii::ArrayView<const double>(solution_.data(), n_solved),
                                             dealii::ArrayView<double>(x, n_wanted));
  }

private:
  MPI_Comm comm_;
  Mumps mumps_;
  std::vector<int> wanted_, solved_;
  Vector right_side_, solution_;
  std::optional<dealii::Utilities::MPI::NoncontiguousPartitioner> redistribution_;
  /// For a centralized right-hand side.
  Vector gathered_;
};

} // namespace

std::unique_ptr<InterfaceFactor> make_interface_factor(const Interface& interface, const Vector& complement,
                                                       Symmetry symmetry, RightSide right_side) {
  constexpr int most_repeated = 600;
  if (interface.n_global <= most_repeated)
    return std::make_unique<RepeatedFactor>(interface, complement);
  return std::make_unique<DistributedFactor>(interface, complement, symmetry, right_side);
}

} // namespace emapr
