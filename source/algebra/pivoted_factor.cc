#include <emapr/algebra/local_factor.h>
#include <emapr/algebra/mumps.h>

#include <algorithm>
#include <optional>

namespace emapr {
namespace {

class PivotedFactor final : public LocalFactor {
public:
  PivotedFactor(int n_unknowns, const std::vector<int>& last)
      : n_(n_unknowns), n_last_(static_cast<int>(last.size())), numbers_(n_ + 1), right_side_(n_ + 1) {
    for (const int unknown : last)
      numbers_[unknown] = 1;
    for (int unknown = 0; unknown < n_; ++unknown)
      if (numbers_[unknown] == 0)
        order_.push_back(unknown);
    order_.insert(order_.end(), last.begin(), last.end());
    for (int i = 0; i < n_; ++i)
      numbers_[order_[i]] = i + 1;
    numbers_[n_] = n_ + 1;
    for (const int unknown : last)
      last_numbers_.push_back(numbers_[unknown]);
  }

  bool factor(const SparseRows& matrix, Symmetry /*symmetry*/, Vector& complement) override {
    // One unknown more, on its own, since MUMPS must have something to eliminate.
    SparseRows padded = matrix;
    std::vector<std::pair<int, double>> identity{{n_, 1}};
    padded.append_row(identity);

    mumps_.reset();
    Mumps& mumps = mumps_.emplace(Symmetry::general, MPI_COMM_SELF);
    mumps.id.n = mumps.id.lrhs = n_ + 1;
    mumps.id.rhs = right_side_.data();
    if (n_last_ > 0) {
      mumps.control(19) = 3; // the whole complement, by columns
      mumps.id.nprow = mumps.id.npcol = 1;
      mumps.id.mblock = mumps.id.nblock = 100;
      mumps.id.size_schur = mumps.id.schur_lld = mumps.id.lredrhs = n_last_;
      mumps.id.listvar_schur = last_numbers_.data();
      complement_.resize(std::size_t{1} * n_last_ * n_last_);
      mumps.id.schur = complement_.data();
    }
    mumps.factor_sum(padded, numbers_);
    complement = complement_;
    return true;
  }

  const std::vector<int>& order() const override { return order_; }

  void forward(double* x) override {
    std::copy_n(x, n_, right_side_.begin());
    substitute(1, x);
  }

  void backward(double* x) override {
    if (n_last_ > 0)
      substitute(2, x);
    std::copy_n(right_side_.begin(), n_ - n_last_, x);
  }

  FactorSize size() const override {
    const int counted = mumps_->id.infog[28];
    return {(counted < 0 ? -1e6 * counted : counted) / 2, mumps_->id.rinfog[2] / 2};
  }

private:
  /// Half 1 reduces the right-hand side, and half 2 expands the solution. With no complement, half 1 does it all.
  void substitute(int half, double* x) {
    mumps_->control(26) = n_last_ > 0 ? half : 0;
    mumps_->id.redrhs = x + n_ - n_last_;
    mumps_->run(Mumps::substitute);
  }

  int n_, n_last_;
  std::vector<int> order_, numbers_, last_numbers_;
  Vector right_side_, complement_;
  std::optional<Mumps> mumps_;
};

} // namespace

std::unique_ptr<LocalFactor> make_pivoted_factor(int n_unknowns, const std::vector<int>& last) {
  return std::make_unique<PivotedFactor>(n_unknowns, last);
}

} // namespace emapr
