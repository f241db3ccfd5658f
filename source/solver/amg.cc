#include <emapr/solver/amg.h>

#include <Epetra_CrsMatrix.h>
#include <Epetra_Vector.h>
#include <Teuchos_ParameterList.hpp>
#include <ml_MultiLevelPreconditioner.h>

namespace emapr {

Amg::Amg(TrilinosMatrix matrix) : matrix_(std::move(matrix)) {
  // A little more on the diagonal lets the coarsest level of a singular matrix be factored.
  Epetra_CrsMatrix& epetra = matrix_.epetra();
  Epetra_Vector diagonal(epetra.RowMap());
  epetra.ExtractDiagonalCopy(diagonal);
  diagonal.Scale(1 + 1e-10);
  epetra.ReplaceDiagonalValues(diagonal);

  Teuchos::ParameterList settings;
  ML_Epetra::SetDefaults("SA", settings);
  settings.set("ML output", 0);

  settings.set("aggregation: type", "Uncoupled");
  settings.set("aggregation: threshold", 0.02);
  settings.set("smoother: type", "Chebyshev");
  settings.set("smoother: sweeps", 2);
  settings.set("smoother: Chebyshev alpha", 10.0);
  settings.set("coarse: max size", 500);
  cycle_ = std::make_unique<ML_Epetra::MultiLevelPreconditioner>(epetra, settings);
}

Amg::~Amg() = default;

void Amg::apply(const double* right_side, double* x) const {
  const Epetra_Map& map = matrix_.epetra().RowMap();
  Epetra_Vector result(View, map, x);
  cycle_->ApplyInverse(Epetra_Vector(View, map, const_cast<double*>(right_side)), result);
}

} // namespace emapr
