#pragma once

#include <emapr/solver/trilinos_matrix.h>

namespace ML_Epetra { // NOLINT(readability-identifier-naming)
class MultiLevelPreconditioner;
}

namespace emapr {

/// One V-cycle of Trilinos ML's smoothed aggregation, for a summed matrix like a Laplacian's. It may be singular.
class Amg {
public:
  explicit Amg(TrilinosMatrix matrix);
  ~Amg();

  void apply(const double* right_side, double* x) const;

private:
  TrilinosMatrix matrix_;
  std::unique_ptr<ML_Epetra::MultiLevelPreconditioner> cycle_;
};

} // namespace emapr
