#pragma once

#include <emapr/time/problem.h>
#include <emapr/time/round_off_watch.h>
#include <emapr/time/schedule.h>
#include <emapr/time/state.h>

namespace emapr {

/// Takes a State from its initial fields to the end of the run. Its own numbers do not depend on the mesh, so it too
/// outlives a Problem. All is collective.
class Stepper {
public:
  virtual ~Stepper() = default;

  /// Before `prepare`: it is to solve this problem. It tries the case's data, and throws an InputError if they are bad.
  void use(Problem& problem);

  /// Evaluates the initial conditions, and throws an InputError if they are bad. `unknowns` are a velocity in this very
  /// space, in place of the conditions' own, which must then be zero.
  void prepare(const InitialConditions& conditions, std::optional<Vector> unknowns = {});
  /// After that: a steady search is to start from here instead, with Newton's method.
  void prepare(SteadyPoint close) { close_ = std::move(close); }
  /// Makes the state of step 0 from them.
  void start();

  /// Saves the state and all else that later steps depend on, or restores them in place of `start`. Throws an
  /// InputError if it cannot go on from there.
  void persist(Archive& archive);
  /// After restoring into a changed case: a steady search begins anew from the restored flow.
  virtual void reopen() {}

  /// Between two steps: takes the state to a problem whose mesh has the same roots, and goes on with that. A steady
  /// search begins anew from there. If it throws a RunError, all stays as it was.
  virtual void move_to(Problem& next, const Transfer& transfer) = 0;
  /// See field_scales.h.
  virtual Vector error_scales() const;

  /// Takes one step, with the pressure that the schedule needs. The last step has all of it. If it throws a RunError,
  /// the state stays as it was.
  void advance(const Schedule& schedule);
  /// Whether the state is at the end time, or is the steady flow. Then `advance` must not be called.
  virtual bool is_finished() const = 0;
  /// What the last step did, if there is more to say than the state does.
  virtual std::string remark() const { return ""; }

  const State& state() const { return state_; }
  const Problem& problem() const { return *problem_; }
  /// The mean on the wall clock, without the first step if there are others, since it also sets the solver up.
  double seconds_per_step() const { return seconds_ / std::max(1, n_timed_steps_ - 1); }

protected:
  /// It keeps references.
  Stepper(const Case& settings, State& state, Log& log, Timings& timings)
      : settings_(settings), state_(state), log_(log), timings_(timings) {}

  /// The parts of `use`, `start`, `persist` and `advance` that differ. A step returns its linear iterations.
  virtual void try_data(Problem& problem) const = 0;
  virtual void finish_start() = 0;
  virtual void persist_numbers(Archive& archive) = 0;
  virtual int take_step(const Schedule& schedule) = 0;
  /// A velocity to start from, in place of the projection of the initial one.
  virtual std::optional<Vector> better_start() { return std::nullopt; }
  /// The nominal weights of the first step, if they are known. The initial projection may use its preconditioner.
  virtual std::optional<Weights> first_weights() const { return std::nullopt; }

  /// Notes the round-off of a solve, which the last of a run judges: see RoundOffWatch.
  void watch_round_off(const Improvement& solve, bool is_last);

  /// At the end of a run that writes wall stresses: warns if its boundary layers are not resolved.
  void check_wall_stresses(const Step& step, const FieldVectors& x);

  const Case& settings_;
  State& state_;
  Log& log_;
  Timings& timings_;
  Problem* problem_ = nullptr;
  RoundOffWatch round_off_;
  /// The scalars that the case gives no initial value.
  FieldSet unset_scalars_;
  bool has_told_of_walls_ = false;
  /// What `prepare` was given, until `start` has ended.
  std::optional<SteadyPoint> close_;

private:
  /// What `prepare` leaves for `start`.
  struct Initial {
    Load load;

    Field velocity;
    std::optional<Vector> unknowns;
    FieldVectors fields;
  };

  std::unique_ptr<Initial> initial_;
  bool is_stirred_ = false;
  int n_timed_steps_ = 0;
  double seconds_ = 0;
};

/// Steps by the case's time scheme to its end time.
std::unique_ptr<Stepper> make_time_stepper(const Case& settings, State& state, Log& log, Timings& timings);
/// Takes one nonlinear iteration as a step, and follows a SteadySearch.
std::unique_ptr<Stepper> make_steady_stepper(const Case& settings, State& state, Log& log, Timings& timings);

/// The one that the case asks for.
std::unique_ptr<Stepper> make_stepper(const Case& settings, State& state, Log& log, Timings& timings);

} // namespace emapr
