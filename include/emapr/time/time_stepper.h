#pragma once

#include <emapr/solver/flow_solver.h>
#include <emapr/solver/initial_guess.h>
#include <emapr/space/boundary_conditions.h>
#include <emapr/time/flow_state.h>
#include <emapr/time/schemes.h>
#include <emapr/time/time_grid.h>

#include <functional>

namespace emapr {

/// Advances the flow from its initial velocity to the end.
class TimeStepper {
public:
  /// Evaluates the case's data, and throws an InputError if they are bad. It solves nothing yet.
  TimeStepper(const Case& settings, const Space& space, BoundaryConditions& boundary, Timings& timings);

  void start();

  /// Takes one step. `wants_pressure` tells for any step whether its state must have the pressure.
  void advance(const std::function<bool(int step)>& wants_pressure);

  bool is_finished() const { return state_.step == grid_.n_steps(); }
  const FlowState& state() const { return state_; }
  const TimeGrid& grid() const { return grid_; }
  PreconditionerKind preconditioner() const { return solver_.preconditioner(); }
  std::int64_t total_iterations() const { return total_iterations_; }
  /// The mean on the wall clock, without the first step if there are others, since it also sets the solver up.
  double seconds_per_step() const { return seconds_ / std::max(1, state_.step - 1); }

private:
  StepCoefficients coefficients(int step) const;
  double load_time(int step) const;
  void check_growth(double step);

  const Case& settings_;
  const Space& space_;
  BoundaryConditions& boundary_;
  Timings& timings_;
  TimeGrid grid_;
  Load force_;
  std::optional<Load> initial_load_;
  FlowSolver solver_;
  InitialGuess guess_;
  FlowState state_;
  Vector older_, history_, extrapolated_, next_;
  /// At the time of the other terms, of this step and the one before.
  Vector pressure_, older_pressure_;
  /// The initial speed, plus all that the force could have added.
  double driven_speed_ = 0;
  std::int64_t total_iterations_ = 0;
  double seconds_ = 0;
};

} // namespace emapr
