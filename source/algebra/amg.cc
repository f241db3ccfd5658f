#include <emapr/algebra/amg.h>
#include <emapr/algebra/trilinos.h>

#include <deal.II/lac/trilinos_precondition.h>
#include <deal.II/lac/trilinos_vector.h>

namespace emapr {

struct Amg::Cycle {
  dealii::TrilinosWrappers::PreconditionAMG amg;
  dealii::TrilinosWrappers::MPI::Vector right_side, solution;
};

Amg::Amg(DistributedMatrix matrix) : matrix_(std::move(matrix)), cycle_(std::make_unique<Cycle>()) {
  // A little more on the diagonal lets the coarsest level of a singular matrix be factored.
  dealii::TrilinosWrappers::SparseMatrix& entries = matrix_.wrapped().matrix;
  const dealii::IndexSet owned = entries.locally_owned_range_indices();
  for (const auto row : owned)
    entries.add(row, row, 1e-10 * entries.diag_element(row));
  entries.compress(dealii::VectorOperation::add);

  constexpr double threshold = 0.02;
#ifdef DEAL_II_TRILINOS_WITH_EPETRAEXT
  // deal.II's own settings stop coarsening at 2000 unknowns, whose factor takes longer than the rest of a cycle.
  // A list gets none of ML's defaults for smoothed aggregation, so those that matter are here too.
  Teuchos::ParameterList settings;
  settings.set("max levels", 10);
  settings.set("aggregation: damping factor", 1.333);
  settings.set("eigen-analysis: type", "cg");
  settings.set("eigen-analysis: iterations", 10);
  // Those estimates start from a random vector, whose seed ML otherwise keeps from the last matrix of the process.
  settings.set("initialize random seed", true);
  settings.set("smoother: pre or post", "both");
  settings.set("coarse: type", "Amesos-KLU");
  settings.set("ML output", 0);
  settings.set("aggregation: type", "Uncoupled");
  settings.set("aggregation: threshold", threshold);
  settings.set("smoother: type", "Chebyshev");
  settings.set("smoother: sweeps", 2);
  settings.set("smoother: Chebyshev alpha", 10.0);
  settings.set("coarse: max size", 500);
#else
  dealii::TrilinosWrappers::PreconditionAMG::AdditionalData settings;
  settings.aggregation_threshold = threshold;
#endif
  cycle_->amg.initialize(entries, settings);
  cycle_->right_side.reinit(owned, entries.get_mpi_communicator());
  cycle_->solution.reinit(cycle_->right_side);
}

Amg::~Amg() = default;

void Amg::apply(const double* right_side, double* x) const {
  const std::size_t n = cycle_->right_side.locally_owned_size();
  std::copy_n(right_side, n, cycle_->right_side.begin());
  cycle_->amg.vmult(cycle_->solution, cycle_->right_side);
  std::copy_n(cycle_->solution.begin(), n, x);
}

} // namespace emapr
