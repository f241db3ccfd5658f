#include <emapr/algebra/local_factor.h>
#include <emapr/algebra/multifrontal.h>
#include <emapr/algebra/packed_triangle.h>
#include <emapr/base/error.h>

#include <cholmod.h>

#include <algorithm>
#include <numeric>
#include <variant>

namespace emapr {
namespace {

using Long = SuiteSparse_long;

/// Of the columns before `end`.
std::vector<Supernode> supernodes_of(const cholmod_factor& factor, int end) {
  const auto* first = static_cast<const Long*>(factor.super);
  const auto* first_row = static_cast<const Long*>(factor.pi);
  std::vector<Supernode> nodes;
  for (std::size_t s = 0; s < factor.nsuper && first[s] < end; ++s)
    nodes.push_back({static_cast<int>(first[s]), static_cast<int>(std::min<Long>(first[s + 1], end) - first[s]),
                     static_cast<int>(first_row[s + 1] - first_row[s]),
                     static_cast<const Long*>(factor.s) + first_row[s], nullptr});
  return nodes;
}

struct Cholmod {
  Cholmod() {
    cholmod_l_start(&common);
    common.print = 0;
  }
  ~Cholmod() {
    cholmod_l_free_factor(&factor, &common);
    cholmod_l_free_sparse(&matrix, &common);
    cholmod_l_finish(&common);
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  void check() const {

    if (common.status < CHOLMOD_OK)
      throw RunError("the direct preconditioner ran out of memory. Set 'solver/preconditioner = multigrid'.");
  }

  /// The pattern of one triangle of the rows and columns whose `position` is not negative; the positions ascend.
  void load(const SparseRows& source, const std::vector<Long>& position) {
    const auto n = std::count_if(position.begin(), position.end(), [](Long p) { return p >= 0; });
    cholmod_l_free_sparse(&matrix, &common);
    matrix = cholmod_l_allocate_sparse(n, n, (source.values.size() + source.n_rows()) / 2, 1, 1, 1, CHOLMOD_PATTERN,
                                       &common);
    check();
    Long count = 0;
    for (int row = 0; row < source.n_rows(); ++row) {
      if (position[row] < 0)
        continue;
      for (std::size_t e = source.start[row]; e < source.start[row + 1] && source.columns[e] <= row; ++e)
        if (position[source.columns[e]] >= 0)
          static_cast<Long*>(matrix->i)[count++] = position[source.columns[e]];
      static_cast<Long*>(matrix->p)[position[row] + 1] = count;
    }
  }

  void load(const SparseRows& source) {
    std::vector<Long> all(source.n_rows());
    std::iota(all.begin(), all.end(), 0);
    load(source, all);
  }

  cholmod_common common{};
  cholmod_sparse* matrix = nullptr;
  cholmod_factor* factor = nullptr;
};

/// L Rᵀ, with R = L if the matrix is positive definite.
class SupernodalFactor final : public LocalFactor {
public:
  /// Chooses the order.
  SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last);

  bool factor(const SparseRows& matrix, Symmetry symmetry, Vector& complement) override;
  const std::vector<int>& order() const override { return order_; }
  void forward(double* x) override {
    std::visit([x](const auto& left) { left.forward(x); }, packed_.front());
  }
  void backward(double* x) override {
    std::visit([x](const auto& right) { right.backward(x); }, packed_.back());
  }
  FactorSize size() const override { return {cholmod_.common.lnz, cholmod_.common.fl}; }

private:
  Cholmod cholmod_;
  std::vector<int> order_;
  int n_first_;
  /// L, and then R if it is another.
  std::vector<std::variant<PackedTriangle<float>, PackedTriangle<double>>> packed_;
};

SupernodalFactor::SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last)
    : n_first_(pattern.n_rows() - static_cast<int>(last.size())) {
  std::vector<Long> position(pattern.n_rows());
  for (const int unknown : last)
    position[unknown] = -1;
  std::vector<int> first;
  for (int unknown = 0; unknown < pattern.n_rows(); ++unknown)
    if (position[unknown] == 0) {
      position[unknown] = static_cast<Long>(first.size());
      first.push_back(unknown);
    }

  cholmod_common& common = cholmod_.common;
  cholmod_.load(pattern, position);
  common.supernodal = last.empty() ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
  common.nmethods = 2;
  common.method[0].ordering = CHOLMOD_AMD;
  common.method[1].ordering = CHOLMOD_METIS;
  cholmod_.factor = cholmod_l_analyze(cholmod_.matrix, &common);
  cholmod_.check();
  for (int i = 0; i < n_first_; ++i)
    order_.push_back(first[static_cast<const Long*>(cholmod_.factor->Perm)[i]]);
  cholmod_l_free_sparse(&cholmod_.matrix, &common);
  if (last.empty())
    return;

  order_.insert(order_.end(), last.begin(), last.end());
  cholmod_l_free_factor(&cholmod_.factor, &common);

  std::vector<Long> given(order_.begin(), order_.end());
  cholmod_.load(pattern);
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = CHOLMOD_GIVEN;
  common.postorder = 0;
  cholmod_.factor = cholmod_l_analyze_p(cholmod_.matrix, given.data(), nullptr, 0, &common);
  cholmod_.check();
  cholmod_l_free_sparse(&cholmod_.matrix, &common);
}

bool SupernodalFactor::factor(const SparseRows& matrix, Symmetry symmetry, Vector& complement) {
  const std::vector<Supernode> nodes = supernodes_of(*cholmod_.factor, n_first_);
  // Beyond the cache, memory limits a solve. Single precision then halves its time, and GMRES mends the rounding.
  constexpr double most_in_cache = 3e5;
  const std::size_t n_sides = symmetry == Symmetry::general ? 2 : 1;
  if (packed_.size() > n_sides)
    packed_.pop_back();
  while (packed_.size() < n_sides)
    if (size().entries > most_in_cache)
      packed_.emplace_back(PackedTriangle<float>(nodes));
    else
      packed_.emplace_back(PackedTriangle<double>(nodes));
  const auto pack = [&](int side, const Supernode& node) {
    std::visit([&](auto& triangle) { triangle.store(node); }, packed_[side]);
  };
  const bool is_factored = eliminate_supernodes(matrix, symmetry, order_, nodes, pack, complement);
  if (!is_factored && symmetry == Symmetry::positive_definite)
    throw RunError("the velocity block is not positive definite to working precision. Look for very flat cells in "
                   "the mesh, or try a larger 'discretization/alpha'.");
  return is_factored;
}

} // namespace

std::unique_ptr<LocalFactor> make_supernodal_factor(const SparseRows& pattern, const std::vector<int>& last) {
  return std::make_unique<SupernodalFactor>(pattern, last);
}

} // namespace emapr
