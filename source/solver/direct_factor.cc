#include <emapr/solver/direct_factor.h>

namespace emapr {
void DirectFactor::factor() {
  pivoted_.reset();
  const bool with_convection = choice_.with_convection();
  if (!with_convection || !needs_pivoting_) {
    const Symmetry symmetry = with_convection ? Symmetry::general : Symmetry::positive_definite;
    if (!unpivoted_ || unpivoted_->symmetry() != symmetry)
      unpivoted_.emplace(layout_, symmetry);
    if (unpivoted_->factor(assemble_(with_convection)))
      return;
    needs_pivoting_ = true;
  }
  unpivoted_.reset();
  pivoted_.emplace(assemble_(true), indices_of(layout_), Symmetry::general, layout_.comm());
}

void DirectFactor::solve(Vector& x) {
  if (pivoted_)
    pivoted_->solve(x.data());
  else
    unpivoted_->solve(x);
}

void DirectFactor::review(int iterations, bool ends_solve) {
  const double cost = pivoted_ ? pivoted_->cost_in_solves() : unpivoted_->cost_in_solves();
  if (choice_.review(iterations, ends_solve, cost) != FactorChoice::Advice::keep)
    factor();
}
} // namespace emapr
