#include <emapr/algebra/symmetric_methods.h>
#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>

#include <deal.II/lac/diagonal_matrix.h>
#include <deal.II/lac/full_matrix.h>
#include <deal.II/lac/la_parallel_vector.h>
#include <deal.II/lac/lapack_full_matrix.h>
#include <deal.II/lac/precondition.h>
#include <deal.II/lac/solver_cg.h>
#include <deal.II/lac/vector.h>

namespace emapr {

namespace detail {

using ParallelVector = dealii::LinearAlgebra::distributed::Vector<double>;

/// Shows an operator to deal.II, whose vectors have no copies of an entry. Here each copy counts as an entry, divided
/// by the root of their number. So inner products are right, and a product needs no further message.
class CopiesAsEntries : public dealii::Subscriptor {
public:
  explicit CopiesAsEntries(SymmetricOperator matrix)
      : matrix_(std::move(matrix)), roots_(matrix_.holders), x_(roots_.size()), y_(roots_.size()) {
    EMAPR_ASSERT(matrix_.inverse_diagonal.size() == roots_.size());
    for (double& root : roots_)
      root = std::sqrt(root);
    const auto n = static_cast<std::int64_t>(roots_.size());
    const std::int64_t first = mpi::sum_before(n, matrix_.comm);
    dealii::IndexSet owned(mpi::sum(n, matrix_.comm));
    owned.add_range(first, first + n);
    jacobi->get_vector().reinit(owned, matrix_.comm);
    std::copy(matrix_.inverse_diagonal.begin(), matrix_.inverse_diagonal.end(), jacobi->get_vector().begin());
  }

  ParallelVector make_vector() const {
    ParallelVector vector;
    vector.reinit(jacobi->get_vector());
    return vector;
  }

  void convert(const Vector& from, ParallelVector& to) const {
    std::transform(from.begin(), from.begin() + static_cast<std::ptrdiff_t>(roots_.size()), roots_.begin(), to.begin(),
                   std::divides<>());
  }

  void convert(const ParallelVector& from, Vector& to) const {
    std::transform(from.begin(), from.end(), roots_.begin(), to.begin(), std::multiplies<>());
  }

  void vmult(ParallelVector& image, const ParallelVector& source) const {
    convert(source, x_);
    matrix_.multiply(x_, y_);
    convert(y_, image);
  }

  dealii::types::global_dof_index m() const { return jacobi->m(); }
  /// PreconditionChebyshev would ask for it only if it had no diagonal.
  static double el(dealii::types::global_dof_index /*row*/, dealii::types::global_dof_index /*column*/) { return 1; }

  const std::shared_ptr<dealii::DiagonalMatrix<ParallelVector>> jacobi =
      std::make_shared<dealii::DiagonalMatrix<ParallelVector>>();

private:
  SymmetricOperator matrix_;
  Vector roots_;
  mutable Vector x_, y_;
};

double largest_eigenvalue(const CopiesAsEntries& matrix, const ParallelVector& sample) {
  // A mesh may have no free unknown at all.
  double largest = 1;
  dealii::IterationNumberControl control(12, 1e-10 * sample.l2_norm(), false, false);
  dealii::SolverCG<ParallelVector> lanczos(control);
  lanczos.connect_eigenvalues_slot(
      [&](const std::vector<double>& values) { largest = values.empty() ? 1 : values.back(); });
  ParallelVector x = matrix.make_vector();
  if (sample.l2_norm() > 0)
    lanczos.solve(matrix, x, sample, *matrix.jacobi);
  return largest;
}

} // namespace detail

using detail::CopiesAsEntries;
using detail::ParallelVector;

Vector diagonalize(Table& matrix) {
  const int n = matrix.rows();
  if (n == 0)
    return {};
  dealii::LAPACKFullMatrix<double> copy(n);
  double bound = 1;
  for (int i = 0; i < n * n; ++i)
    bound += 2 * std::abs(copy(i / n, i % n) = matrix(i / n, i % n));
  dealii::Vector<double> values;
  dealii::FullMatrix<double> vectors;
  copy.compute_eigenvalues_symmetric(-bound, bound, 0, values, vectors);
  EMAPR_ASSERT(static_cast<int>(values.size()) == n);
  for (int i = 0; i < n * n; ++i)
    matrix(i / n, i % n) = vectors(i / n, i % n);
  return {values.begin(), values.end()};
}

bool solve_by_conjugate_gradients(const SymmetricOperator& matrix, const Vector& right_side, double tolerance,
                                  Vector& x) {
  const CopiesAsEntries wrapped(matrix);
  ParallelVector solution = wrapped.make_vector();
  ParallelVector load = solution;
  wrapped.convert(right_side, load);
  dealii::SolverControl control(100 + 10 * wrapped.m(), tolerance * load.l2_norm(), false, false);
  try {
    dealii::SolverCG<ParallelVector>(control).solve(wrapped, solution, load, *wrapped.jacobi);
  } catch (const dealii::SolverControl::NoConvergence&) {
    return false;
  }
  x.resize(right_side.size());
  wrapped.convert(solution, x);
  return true;
}

struct ChebyshevSmoother::Wrapped {
  explicit Wrapped(SymmetricOperator symmetric) : matrix(std::move(symmetric)) {}

  CopiesAsEntries matrix;
  dealii::PreconditionChebyshev<CopiesAsEntries, ParallelVector> chebyshev;
  ParallelVector right_side = matrix.make_vector(), solution = right_side;
};

ChebyshevSmoother::ChebyshevSmoother(SymmetricOperator matrix, const Vector& sample, int degree, double range)
    : wrapped_(std::make_unique<Wrapped>(std::move(matrix))) {
  // deal.II's own estimate would start from a vector whose copies disagree.
  wrapped_->matrix.convert(sample, wrapped_->right_side);
  decltype(wrapped_->chebyshev)::AdditionalData settings;
  settings.degree = degree;
  settings.smoothing_range = range;
  settings.eig_cg_n_iterations = 0;
  settings.max_eigenvalue = 1.2 * largest_eigenvalue(wrapped_->matrix, wrapped_->right_side);
  settings.preconditioner = wrapped_->matrix.jacobi;
  wrapped_->chebyshev.initialize(wrapped_->matrix, settings);
}

ChebyshevSmoother::~ChebyshevSmoother() = default;

void ChebyshevSmoother::smooth(const Vector& right_side, Vector& x, bool starts_from_zero) const {
  Wrapped& w = *wrapped_;
  w.matrix.convert(right_side, w.right_side);
  if (starts_from_zero) {
    w.chebyshev.vmult(w.solution, w.right_side);
  } else {
    w.matrix.convert(x, w.solution);
    w.chebyshev.step(w.solution, w.right_side);
  }
  w.matrix.convert(w.solution, x);
}

} // namespace emapr
