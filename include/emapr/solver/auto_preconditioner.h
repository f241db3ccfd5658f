#pragma once

#include <emapr/base/timer.h>
#include <emapr/errors.h>
#include <emapr/solver/low_rank_update.h>
#include <emapr/solver/method_choice.h>
#include <emapr/solver/preconditioners.h>

namespace emapr {

/// GMRES did not converge. That says nothing of whether the equations have a solution.
struct LinearSolverError : RunError {
  using RunError::RunError;
};

/// The preconditioner that a MethodChoice names at the time, set up when it is first applied.
class AutoPreconditioner final : public Preconditioner {
public:
  /// It keeps references.
  AutoPreconditioner(const BlockOperator& system, MethodChoice& choice, Timings& timings)
      : system_(system), choice_(choice), timings_(timings), low_rank_(system) {}

  void update() override { is_current_ = false; }
  void apply(const Vector& residual, Vector& correction) override;
  /// Throws a LinearSolverError if a solve takes too many iterations.
  void review(int iterations, bool ends_solve) override;
  int patience() const override { return chosen_ ? chosen_->patience() : Preconditioner::patience(); }
  bool is_exact() const override { return choice_.method() == FlowMethod::factor && system_.is_nominal(); }

private:
  const BlockOperator& system_;
  MethodChoice& choice_;
  Timings& timings_;
  LowRankUpdate low_rank_;
  std::unique_ptr<Preconditioner> chosen_;
  FlowMethod method_ = FlowMethod::factor;
  bool is_current_ = false;
  int iterations_in_solve_ = 0;
  /// The linearization of the solve that has just ended. A renewal waits for the next, whose matrix it then has.
  std::optional<std::int64_t> solved_;
};

} // namespace emapr
