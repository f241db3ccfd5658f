#include <emapr/base/error.h>
#include <emapr/base/simd.h>
#include <emapr/solver/supernodal_factor.h>

#include <cholmod.h>

#include <algorithm>
#include <array>
#include <numeric>

// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" void dtrmm_(const char* side, const char* triangle, const char* transposed, const char* unit, const int* m,
                       const int* n, const double* alpha, const double* a, const int* lda, double* b, const int* ldb);

namespace emapr {
namespace {

using Long = SuiteSparse_long;

Triangle triangle_in(double* values, const cholmod_factor& factor) {
  const auto* first = static_cast<const Long*>(factor.super);
  const auto* first_row = static_cast<const Long*>(factor.pi);
  Triangle triangle;
  for (std::size_t s = 0; s < factor.nsuper; ++s)
    triangle.push_back({static_cast<int>(first[s]), static_cast<int>(first[s + 1] - first[s]),
                        static_cast<int>(first_row[s + 1] - first_row[s]),
                        static_cast<const Long*>(factor.s) + first_row[s],
                        values + static_cast<const Long*>(factor.px)[s]});
  return triangle;
}

/// The n rows and columns from `first` on, as a square array.
Vector last_block(const Triangle& triangle, int first, int n) {
  Vector block(std::size_t{1} * n * n);
  for (const Supernode& node : triangle)
    for (int j = std::max(0, first - node.first); j < node.width; ++j)
      for (int i = j; i < node.height; ++i)
        block[(node.rows[j] - first) * n + node.rows[i] - first] = node.column(j)[i];
  return block;
}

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

SupernodalFactor::SupernodalFactor(const SparseRows& pattern, const std::vector<int>& last, Symmetry symmetry)
    : cholmod_(std::make_unique<Cholmod>()), n_first_(pattern.n_rows() - static_cast<int>(last.size())),
      symmetry_(symmetry), work_(pattern.n_rows()) {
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
  cholmod_l_free_sparse(&cholmod_->matrix, &common);
}

SupernodalFactor::~SupernodalFactor() = default;

double SupernodalFactor::n_operations() const {
  return cholmod_->common.fl;
}
double SupernodalFactor::n_entries() const {
  return cholmod_->common.lnz;
}

bool SupernodalFactor::factor(const SparseRows& matrix) {
  cholmod_factor& factor = *cholmod_->factor;
  if (symmetry_ == Symmetry::general) {
    general_values_.assign(2 * factor.xsize, 0);
    left_ = triangle_in(general_values_.data(), factor);
    right_ = triangle_in(general_values_.data() + factor.xsize, factor);
    return factor_without_pivoting(matrix, order_, left_, right_);
  }
  cholmod_->load(matrix);
  cholmod_l_factorize(cholmod_->matrix, &factor, &cholmod_->common);
  cholmod_->check();
  cholmod_l_free_sparse(&cholmod_->matrix, &cholmod_->common);
  left_ = right_ = triangle_in(static_cast<double*>(factor.x), factor);
  return true;
}

// It is L Rᵀ of the triangles' last blocks.
Vector SupernodalFactor::schur_complement() const {
  const int n = static_cast<int>(order_.size()) - n_first_;
  Vector result = last_block(left_, n_first_, n);
  const double one = 1;
  if (n > 0)
    dtrmm_("R", "L", "T", "N", &n, &n, &one, last_block(right_, n_first_, n).data(), &n, result.data(), &n);
  return result;
}

void SupernodalFactor::forward(double* x) const {
  double* local = work_.data();
  for (const Supernode& node : left_) {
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
  for (std::size_t s = right_.size(); s-- > 0;) {
    const Supernode& node = right_[s];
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
