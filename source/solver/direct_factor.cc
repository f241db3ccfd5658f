#include <emapr/solver/direct_factor.h>

namespace emapr {
void DirectFactor::factor() {
  with_convection_.reset();
  if (choice_.with_convection()) {
    symmetric_.reset();
    with_convection_.emplace(assemble_(true), indices_of(layout_), Mumps::Symmetry::general, layout_.comm());
    return;
  }
  if (!symmetric_)
    symmetric_.emplace(layout_);
  symmetric_->factor(assemble_(false));
}

void DirectFactor::solve(Vector& x) {
  if (with_convection_)
    with_convection_->solve(x.data());
  else
    symmetric_->solve(x);
}

void DirectFactor::review(int iterations, bool ends_solve) {
  const double cost = with_convection_ ? with_convection_->cost_in_solves() : symmetric_->cost_in_solves();
  if (choice_.review(iterations, ends_solve, cost) != FactorChoice::Advice::keep)
    factor();
}
} // namespace emapr
