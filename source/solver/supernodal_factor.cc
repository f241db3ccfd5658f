#include <emapr/base/error.h>
#include <emapr/base/simd.h>
#include <emapr/solver/supernodal_factor.h>

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <numeric>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void dsyrk_(const char* triangle, const char* transposed, const int* n, const int* k, const double* alpha,
                       const double* a, const int* lda, const double* beta, double* c, const int* ldc);

namespace emapr {
namespace {

using Long = SuiteSparse_long;

/// Columns of L with one pattern, stored as a dense block, column by column. Its first rows are its own columns.
struct Supernode {
  Supernode(const cholmod_factor& factor, std::size_t s)
      : first(static_cast<int>(static_cast<const Long*>(factor.super)[s])),
        width(static_cast<int>(static_cast<const Long*>(factor.super)[s + 1]) - first),
        height(static_cast<int>(static_cast<const Long*>(factor.pi)[s + 1] - static_cast<const Long*>(factor.pi)[s])),
        rows(static_cast<const Long*>(factor.s) + static_cast<const Long*>(factor.pi)[s]),
        values(static_cast<const double*>(factor.x) + static_cast<const Long*>(factor.px)[s]) {}

  const double* column(int j) const { return values + std::ptrdiff_t{j} * height; }

  int first, width, height;
  const Long* rows;
  const double* values;
};

// The solves below take several columns at a time, and so pass over x less often.
template <int n>
void eliminate_columns(const Supernode& node, int first, double* x) {
  std::array<double, n> solved{};
  for (int j = 0; j < n; ++j) {
    double value = x[first + j];
    for (int k = 0; k < j; ++k)
      value -= node.column(first + k)[first + j] * solved[k];
    x[first + j] = solved[j] = value / node.column(first + j)[first + j];
  }
  const double* block = node.column(first);
  const std::ptrdiff_t height = node.height;
#pragma omp simd
  for (std::ptrdiff_t i = first + n; i < height; ++i) {
    double value = x[i];
    for (int j = 0; j < n; ++j)
      value -= block[j * height + i] * solved[j];
    x[i] = value;
  }
}

template <int n>
void substitute_columns(const Supernode& node, int first, double* x) {
  std::array<Simd, n> sums{};
  int i = first + n;
  for (; i + simd_width <= node.height; i += simd_width)
    for (int j = 0; j < n; ++j)
      sums[j] += load_simd(node.column(first + j) + i) * load_simd(x + i);
  for (int j = n - 1; j >= 0; --j) {
    const double* column = node.column(first + j);
    double sum = sum_of_lanes(sums[j]);
    for (int k = i; k < node.height; ++k)
      sum += column[k] * x[k];
    for (int k = first + n - 1; k > first + j; --k)
      sum += column[k] * x[k];
    x[first + j] = (x[first + j] - sum) / column[first + j];
  }
}

} // namespace

struct SupernodalFactor::Cholmod {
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
    if (common.status == CHOLMOD_NOT_POSDEF)
      throw RunError("the velocity block is not positive definite to working precision. Look for very flat cells in "
                     "the mesh, or try a larger 'discretization/alpha'.");
    if (common.status < CHOLMOD_OK)
      throw RunError("the direct preconditioner ran out of memory. Set 'solver/preconditioner = multigrid'.");
  }

  /// One triangle of the rows and columns whose `position` is not negative; the positions ascend.
  void load(const SparseRows& source, const std::vector<Long>& position) {
    const auto n = std::count_if(position.begin(), position.end(), [](Long p) { return p >= 0; });
    cholmod_l_free_sparse(&matrix, &common);
    matrix =
        cholmod_l_allocate_sparse(n, n, (source.values.size() + source.n_rows()) / 2, 1, 1, 1, CHOLMOD_REAL, &common);
    check();
    Long count = 0;
    for (int row = 0; row < source.n_rows(); ++row) {
      if (position[row] < 0)
        continue;
      for (std::size_t e = source.start[row]; e < source.start[row + 1] && source.columns[e] <= row; ++e)
        if (position[source.columns[e]] >= 0) {
          static_cast<Long*>(matrix->i)[count] = position[source.columns[e]];
          static_cast<double*>(matrix->x)[count++] = source.values[e];
        }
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

SupernodalFactor::SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last)
    : cholmod_(std::make_unique<Cholmod>()), n_first_(pattern.n_rows() - static_cast<int>(last.size())),
      work_(pattern.n_rows()) {
  std::vector<Long> position(pattern.n_rows());
  for (const int unknown : last)
    position[unknown] = -1;
  std::vector<int> first;
  for (int unknown = 0; unknown < pattern.n_rows(); ++unknown)
    if (position[unknown] == 0) {
      position[unknown] = static_cast<Long>(first.size());
      first.push_back(unknown);
    }

  cholmod_common& common = cholmod_->common;
  cholmod_->load(pattern, position);
  common.supernodal = CHOLMOD_SIMPLICIAL;
  common.nmethods = 2;
  common.method[0].ordering = CHOLMOD_AMD;
  common.method[1].ordering = CHOLMOD_METIS;
  cholmod_->factor = cholmod_l_analyze(cholmod_->matrix, &common);
  cholmod_->check();
  for (int i = 0; i < n_first_; ++i)
    order_.push_back(first[static_cast<const Long*>(cholmod_->factor->Perm)[i]]);
  order_.insert(order_.end(), last.begin(), last.end());
  cholmod_l_free_factor(&cholmod_->factor, &common);

  std::vector<Long> given(order_.begin(), order_.end());
  cholmod_->load(pattern);
  common.supernodal = CHOLMOD_SUPERNODAL;
  common.nmethods = 1;
  common.method[0].ordering = given.empty() ? CHOLMOD_NATURAL : CHOLMOD_GIVEN;
  common.postorder = 0;
  cholmod_->factor = cholmod_l_analyze_p(cholmod_->matrix, given.data(), nullptr, 0, &common);
  cholmod_->check();
}

SupernodalFactor::~SupernodalFactor() = default;

double SupernodalFactor::n_operations() const {
  return cholmod_->common.fl;
}
double SupernodalFactor::n_entries() const {
  return cholmod_->common.lnz;
}

void SupernodalFactor::factor(const SparseRows& matrix) {
  cholmod_->load(matrix);
  cholmod_l_factorize(cholmod_->matrix, cholmod_->factor, &cholmod_->common);
  cholmod_->check();
  cholmod_l_free_sparse(&cholmod_->matrix, &cholmod_->common);
}

// It is T Tᵀ, for the last triangle T of L.
Vector SupernodalFactor::schur_complement() const {
  const int n = static_cast<int>(order_.size()) - n_first_;
  Vector triangle(std::size_t{1} * n * n);
  for (std::size_t s = 0; s < cholmod_->factor->nsuper; ++s) {
    const Supernode node(*cholmod_->factor, s);
    for (int j = std::max(0, n_first_ - node.first); j < node.width; ++j)
      for (int i = j; i < node.height; ++i)
        triangle[(node.rows[j] - n_first_) * n + node.rows[i] - n_first_] = node.column(j)[i];
  }
  Vector result(triangle.size());
  const double one = 1;
  if (n > 0)
    dsyrk_("L", "N", &n, &n, &one, triangle.data(), &n, &one, result.data(), &n);
  return result;
}

void SupernodalFactor::forward(double* x) const {
  double* local = work_.data();
  for (std::size_t s = 0; s < cholmod_->factor->nsuper; ++s) {
    const Supernode node(*cholmod_->factor, s);
    const int width = std::min(node.width, n_first_ - node.first);
    for (int i = 0; i < node.height; ++i)
      local[i] = x[node.rows[i]];
    int j = 0;
    for (; j + 4 <= width; j += 4)
      eliminate_columns<4>(node, j, local);
    for (; j < width; ++j)
      eliminate_columns<1>(node, j, local);
    for (int i = 0; i < node.height; ++i)
      x[node.rows[i]] = local[i];
  }
}

void SupernodalFactor::backward(double* x) const {
  double* local = work_.data();
  for (std::size_t s = cholmod_->factor->nsuper; s-- > 0;) {
    const Supernode node(*cholmod_->factor, s);
    const int width = std::clamp(n_first_ - node.first, 0, node.width);
    for (int i = 0; i < node.height; ++i)
      local[i] = x[node.rows[i]];
    int j = width;
    for (; j >= 4; j -= 4)
      substitute_columns<4>(node, j - 4, local);
    for (; j > 0; --j)
      substitute_columns<1>(node, j - 1, local);
    std::copy_n(local, width, x + node.first);
  }
}

} // namespace emapr
