
#include <emapr/algebra/gmres.h>
#include <emapr/solver/cost_model.h>
#include <emapr/solver/direct_preconditioner.h>

namespace emapr {

DirectPreconditioner::DirectPreconditioner(const BlockOperator& system, const MeshCounts& counts, bool is_always_whole)
    : system_(system), counts_(counts), augmented_(system), choice_(is_always_whole),
      factor_(system.layout().interface()) {}

void DirectPreconditioner::update() {
  const bool is_whole = choice_.with_convection() && !system_.is_symmetric();

  augmented_.update();
  factor_.factor(system_.matrix(is_whole, augmented_.penalties()),
                 is_whole ? Symmetry::general : Symmetry::positive_definite);
  made_for_ = is_whole ? system_.linearization() : BlockOperator::no_linearization;
  choice_.note_renewal();
  has_stalled_ = false;
}

void DirectPreconditioner::apply(const Vector& residual, Vector& correction) {
  correction = residual;
  system_.layout().clear_ghosts(correction);
  augmented_.begin(correction);
  factor_.solve(correction.data());
  system_.layout().constraints().project(correction);
  augmented_.finish(residual, correction);
}

double DirectPreconditioner::renewal() const {
  return factor_work(counts_, system_.layout().cells().unknowns_per_cell(), factor_.size(), Symmetry::general)
      .renewal_in_iterations();
}

void DirectPreconditioner::review(int iterations, bool ends_solve) {
  if (!system_.is_symmetric() || made_for_ != BlockOperator::no_linearization)
    choice_.review(iterations, ends_solve, is_stale(), renewal());
  // A fresh factor that is this poor has lost its digits to small pivots, or to single precision.
  if (!ends_solve && iterations >= Gmres::cycle_length && !is_stale() && system_.setup().is_far_from_symmetric &&
      !factor_.pivots()) {
    factor_.use_pivoting();
    has_stalled_ = true;
  }
}

} // namespace emapr
