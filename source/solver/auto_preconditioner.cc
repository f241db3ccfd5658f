#include <emapr/base/text.h>
#include <emapr/solver/auto_preconditioner.h>

namespace emapr {

void AutoPreconditioner::apply(const Vector& residual, Vector& correction) {
  if (chosen_ && choice_.method() != method_)
    chosen_.reset();
  if (!chosen_ || !is_current_ || (system_.linearization() != solved_ && chosen_->is_due())) {
    const Timings::Section section(timings_, "preconditioner set-up");
    if (chosen_ && is_current_ && system_.layout().has_pressure())
      choice_.count_renewal();
    // A factorization may fail, and then leaves none.
    is_current_ = false;
    if (!chosen_) {
      method_ = choice_.method();
      chosen_ = make_preconditioner(system_, choice_);
    }
    chosen_->update();
    low_rank_.forget();
    is_current_ = true;
  }
  low_rank_.apply(*chosen_, residual, correction);
}

void AutoPreconditioner::review(int iterations, bool ends_solve) {
  const bool is_far_from_symmetric = system_.setup().is_far_from_symmetric;
  // One that always has its convection converges soon or never.
  const int too_many = !is_far_from_symmetric || method_ == FlowMethod::block_cycle ? 4000
                       : method_ == FlowMethod::factor                              ? 400
                                                                                    : 800;
  const int total = std::exchange(iterations_in_solve_, 0) + iterations;
  if (!ends_solve && total >= too_many)
    throw LinearSolverError(
        format("the linear solver did not reach 'solver/tolerance' in %d iterations. Try %s%s.", total,
               is_far_from_symmetric ? "cells that are less stretched, or steps in time that are short"
                                     : "a smaller 'time/step'",
               method_ == FlowMethod::factor ? "" : ", or 'solver/preconditioner = direct'"));
  iterations_in_solve_ = ends_solve ? 0 : total;
  solved_ = ends_solve ? std::optional(system_.linearization()) : std::nullopt;

  if (system_.layout().has_pressure())
    choice_.review(iterations, ends_solve);
  if (!ends_solve && choice_.method() == method_)
    choice_.review_stall(total);
  if (choice_.method() == method_)
    return chosen_->review(iterations, ends_solve);
  chosen_.reset();
  iterations_in_solve_ = 0;
}

} // namespace emapr
