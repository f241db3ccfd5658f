// The unknowns of one vertex, edge, face or cell have the same row in the pattern. Such a group is ordered as one, on a
// graph that is up to a hundred times smaller.
#include <emapr/algebra/elimination_order.h>
#include <emapr/base/error.h>

#include <cholmod.h>
#include <metis.h>

#include <algorithm>
#include <array>
#include <numeric>

namespace emapr {
namespace {

using Long = SuiteSparse_long;
using Groups = std::vector<std::vector<int>>;

[[noreturn]] void run_out_of_memory() {
  throw RunError("the direct preconditioner ran out of memory. Set 'solver/preconditioner = multigrid'.");
}

/// The last unknowns come last, each by itself.
Groups equal_rows(const SparseRows& pattern, const std::vector<int>& last) {
  const auto begin = [&](int row) { return pattern.columns.data() + pattern.start[row]; };
  std::vector<bool> is_last(pattern.n_rows());
  for (const int unknown : last)
    is_last[unknown] = true;
  Groups groups;
  // Of each group's first row. The others keep the sum −1.
  std::vector<std::int64_t> sums(pattern.n_rows(), -1);
  std::vector<std::size_t> group_of(pattern.n_rows());
  for (int row = 0; row < pattern.n_rows(); ++row) {
    if (is_last[row])
      continue;
    const std::int64_t sum = std::accumulate(begin(row), begin(row + 1), std::int64_t{0});
    const int* const twin = std::find_if(begin(row), begin(row + 1), [&](int other) {
      return sums[other] == sum && std::equal(begin(row), begin(row + 1), begin(other), begin(other + 1));
    });
    if (twin != begin(row + 1)) {
      groups[group_of[*twin]].push_back(row);
      continue;
    }
    sums[row] = sum;
    group_of[row] = groups.size();
    groups.push_back({row});
  }
  for (const int unknown : last)
    groups.push_back({unknown});
  return groups;
}

/// Of the first n groups, without the diagonal.
struct Graph {
  Graph(const SparseRows& pattern, const Groups& groups, std::size_t n) {
    std::vector<idx_t> group_of(pattern.n_rows(), -1);
    for (std::size_t group = 0; group < n; ++group)
      group_of[groups[group][0]] = static_cast<idx_t>(group);
    for (std::size_t group = 0; group < n; ++group) {
      const int row = groups[group][0];
      for (std::size_t e = pattern.start[row]; e < pattern.start[row + 1]; ++e)
        if (pattern.columns[e] != row && group_of[pattern.columns[e]] >= 0)
          neighbours.push_back(group_of[pattern.columns[e]]);
      start.push_back(static_cast<idx_t>(neighbours.size()));
      weights.push_back(static_cast<idx_t>(groups[group].size()));
    }
  }

  std::vector<idx_t> start{0}, neighbours, weights;
};

// METIS reseeds rand(). It also handles SIGABRT and SIGTERM meanwhile: see catch_interrupts.
std::vector<Long> nested_dissection(Graph& graph) {
  auto n = static_cast<idx_t>(graph.weights.size());
  std::array<idx_t, METIS_NOPTIONS> options;
  METIS_SetDefaultOptions(options.data());
  // It would drop the weights.
  options[METIS_OPTION_COMPRESS] = 0;
  std::vector<idx_t> order(n);
  std::vector<idx_t> positions(n);
  if (METIS_NodeND(&n, graph.start.data(), graph.neighbours.data(), graph.weights.data(), options.data(), order.data(),
                   positions.data()) != METIS_OK)
    run_out_of_memory();
  return {order.begin(), order.end()};
}

/// The pattern of a factor, in groups.
struct Analysis {
  /// The group at each position.
  std::vector<Long> order;
  /// Each supernode's first position and the start of its rows, and the ends of both.
  std::vector<Long> firsts, starts, rows;
  FactorSize size;
};

FactorSize size_of(const Analysis& factor, const std::vector<idx_t>& weights) {
  const auto weight = [&](double sum, Long position) { return sum + weights[factor.order[position]]; };
  FactorSize size;
  for (std::size_t s = 0; s + 1 < factor.firsts.size(); ++s) {
    const Long* rows = factor.rows.data() + factor.starts[s];
    const double width = std::accumulate(rows, rows + factor.firsts[s + 1] - factor.firsts[s], 0.0, weight);
    const double height = std::accumulate(rows, factor.rows.data() + factor.starts[s + 1], 0.0, weight);
    size.entries += width * (height - (width - 1) / 2);
    size.operations += width * (height * (height - width) + width * width / 3);
  }
  return size;
}

class Cholmod {
public:
  explicit Cholmod(const Graph& graph) : weights_(graph.weights) {
    cholmod_l_start(&common_);
    common_.print = 0;
    common_.supernodal = CHOLMOD_SUPERNODAL;
    common_.nmethods = 1;
    const std::size_t n = weights_.size();
    // Its limits for joining narrow supernodes are meant for single columns.
    for (auto& width : common_.nrelax)
      width = width * n / std::max<std::size_t>(1, std::reduce(weights_.begin(), weights_.end()));
    matrix_ = cholmod_l_allocate_sparse(n, n, graph.neighbours.size(), 0, 1, 1, CHOLMOD_PATTERN, &common_);
    if (matrix_ == nullptr)
      run_out_of_memory();
    std::copy(graph.start.begin(), graph.start.end(), static_cast<Long*>(matrix_->p));
    std::copy(graph.neighbours.begin(), graph.neighbours.end(), static_cast<Long*>(matrix_->i));
  }
  ~Cholmod() {
    cholmod_l_free_factor(&factor_, &common_);
    cholmod_l_free_sparse(&matrix_, &common_);
    cholmod_l_finish(&common_);
  }
  Cholmod(const Cholmod&) = delete;
  Cholmod& operator=(const Cholmod&) = delete;

  /// By minimum degree, if no order is given. A postorder has the same fill, with each subtree in one piece.
  Analysis analyze(std::vector<Long> given, bool postorders) {
    common_.method[0].ordering = given.empty() ? CHOLMOD_AMD : CHOLMOD_GIVEN;
    common_.postorder = postorders ? 1 : 0;
    cholmod_l_free_factor(&factor_, &common_);
    factor_ = cholmod_l_analyze_p(matrix_, given.empty() ? nullptr : given.data(), nullptr, 0, &common_);
    if (factor_ == nullptr)
      run_out_of_memory();
    const auto copy = [](const void* array, std::size_t n) {
      return std::vector(static_cast<const Long*>(array), static_cast<const Long*>(array) + n);
    };
    Analysis result{copy(factor_->Perm, factor_->n),
                    copy(factor_->super, factor_->nsuper + 1),
                    copy(factor_->pi, factor_->nsuper + 1),
                    copy(factor_->s, factor_->ssize),
                    {}};
    result.size = size_of(result, weights_);
    return result;
  }

private:
  std::vector<idx_t> weights_;
  cholmod_common common_{};
  cholmod_sparse* matrix_ = nullptr;
  cholmod_factor* factor_ = nullptr;
};

Analysis sparsest_factor(Graph graph) {
  Cholmod cholmod(graph);
  Analysis by_degree = cholmod.analyze({}, true);
  if (graph.neighbours.empty())
    return by_degree;
  Analysis dissected = cholmod.analyze(nested_dissection(graph), true);
  return std::move(dissected.size.entries < by_degree.size.entries ? dissected : by_degree);
}

} // namespace

EliminationOrder::EliminationOrder(const SparseRows& pattern, const std::vector<int>& last)
    : n_eliminated_(pattern.n_rows() - static_cast<int>(last.size())) {
  const Groups groups = equal_rows(pattern, last);
  Analysis factor = sparsest_factor({pattern, groups, groups.size() - last.size()});
  if (!last.empty()) {
    while (factor.order.size() < groups.size())
      factor.order.push_back(static_cast<Long>(factor.order.size()));
    factor = Cholmod({pattern, groups, groups.size()}).analyze(factor.order, false);
  }
  size_ = factor.size;

  std::vector<int> first_of{0};
  for (const Long group : factor.order) {
    unknowns_.insert(unknowns_.end(), groups[group].begin(), groups[group].end());
    first_of.push_back(static_cast<int>(unknowns_.size()));
  }
  for (std::size_t s = 0; s < factor.firsts.size(); ++s) {
    firsts_.push_back(first_of[factor.firsts[s]]);
    starts_.push_back(rows_.size());
    for (Long e = factor.starts[s]; s + 1 < factor.firsts.size() && e < factor.starts[s + 1]; ++e)
      for (int row = first_of[factor.rows[e]]; row < first_of[factor.rows[e] + 1]; ++row)
        rows_.push_back(row);
  }
}

std::vector<Supernode> EliminationOrder::supernodes() const {
  std::vector<Supernode> nodes;
  for (std::size_t s = 0; s + 1 < firsts_.size() && firsts_[s] < n_eliminated_; ++s)
    nodes.push_back({firsts_[s], std::min(firsts_[s + 1], n_eliminated_) - firsts_[s],
                     static_cast<int>(starts_[s + 1] - starts_[s]), &rows_[starts_[s]], nullptr});
  return nodes;
}

} // namespace emapr
