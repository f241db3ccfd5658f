#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/time/field_scales.h>
#include <emapr/time/initial_velocity.h>
#include <emapr/time/perturbation.h>
#include <emapr/time/stepper.h>

namespace emapr {

void Stepper::use(Problem& problem) {
  try_data(problem);
  problem_ = &problem;
}

void Stepper::prepare(const InitialConditions& conditions, std::optional<Vector> unknowns) {
  EMAPR_ASSERT(problem_ != nullptr && (!unknowns || conditions.velocity.is_zero()));
  InitialConditions initial = perturbed(conditions, problem_->space);
  if (unknowns)
    initial.projection = Projection::l2;
  is_stirred_ = initial.checkpoint.empty() && !initial.velocity.is_zero();
  initial_ = std::make_unique<Initial>(
      Initial{initial_load(initial, problem_->space), initial.velocity, std::move(unknowns), FieldVectors(1)});
  for (const Scalar& scalar : problem_->scalars) {
    const Field& values = initial.scalars.at(scalar.field - 1);
    if (!values.is_set())
      unset_scalars_.add(scalar.field);
    scalar.boundary.impose(0, initial_->fields.emplace_back(scalar.space.interpolate(values, 0)));
  }
}

void Stepper::start() {
  EMAPR_ASSERT(initial_ != nullptr);
  const std::unique_ptr<Initial> initial = std::move(initial_);
  if (close_) {
    initial->fields = std::move(close_->fields);
    state_.driving_force = close_->driving_force;
  } else if (std::optional<Vector> better = better_start()) {
    initial->fields[velocity_field] = std::move(*better);
  } else {
    initial->fields[velocity_field] = initial_velocity(
        settings_, *problem_, {initial->velocity, initial->load, initial->unknowns}, first_weights(), timings_);
  }
  state_.levels[0] = std::move(initial->fields);
  state_.update_nodal_values(*problem_);
  problem_->centre_scalars(state_.levels[0]);
  finish_start();
  close_.reset();
}

void Stepper::persist(Archive& archive) {
  bool is_steady = settings_.time.is_steady();
  archive.number("state/is steady", is_steady);
  if (is_steady != settings_.time.is_steady())
    throw InputError(is_steady ? "its run is steady, and the case is not" : "the case is steady, and its run is not");
  double density = archive.restores() ? 1 : settings_.physics.density;
  archive.optional_number("state/density", density);
  if (density != settings_.physics.density)
    throw InputError(
        format("its pressures have the density %g, and the case has %g", density, settings_.physics.density));
  double own_solids = 0;
  for (const Cell& cell : problem_->mesh.cells)
    own_solids += cell.is_solid() ? static_cast<double>(cell.id + 1) : 0;
  const double solids = mpi::sum(own_solids, problem_->mesh.comm);
  double stored_solids = archive.restores() ? 0 : solids;
  archive.optional_number("state/solid cells", stored_solids);
  if (stored_solids != solids)
    throw InputError("other regions are solid in it than in the case");
  state_.persist(archive, *problem_);
  round_off_.persist(archive);
  if (archive.restores()) {
    initial_.reset();
    problem_->centre_scalars(state_.levels[0]);
  }
  persist_numbers(archive);
}

void Stepper::watch_round_off(const Improvement& solve, bool is_last) {
  round_off_.record(solve, problem_->load->data_error(solve.size.multiplier));
  if (is_last)
    round_off_.judge(problem_->equations,
                     settings_.time.is_steady() ? settings_.solver.nonlinear_tolerance : settings_.solver.tolerance,
                     is_stirred_ || problem_->mean_velocity || problem_->boundary.largest_speed() > 0, log_);
}

// Slow flows have no boundary layers, and in a fluid at rest both stresses are round-off.
void Stepper::check_wall_stresses(const Step& step, const FieldVectors& x) {
  constexpr double least_reynolds_number = 10;
  const double viscosity = problem_->equations.field(velocity_field).diffusivity;
  if (!settings_.output.shows_walls() || settings_.output.directory.empty() || viscosity == 0 ||
      typical_speed(problem_->space, x[velocity_field]) * problem_->space.measures().diameter <
          least_reynolds_number * viscosity)
    return;
  const double mismatch = problem_->wall_stress_mismatch(step, x);
  if (mismatch > 0.25 && !std::exchange(has_told_of_walls_, true))
    log_.warning(format("the mesh does not resolve the boundary layers: the wall shear stress from the walls' cells "
                        "differs by %.0f%% from that of the momentum balance. Do not trust the wall files. Set "
                        "'mesh/wall layers', or refine the mesh at the walls.",
                        100 * mismatch));
}

Vector Stepper::error_scales() const {
  return emapr::error_scales(settings_, *problem_, state_.levels[0], round_off_.velocity_error());
}

void Stepper::advance(const Schedule& schedule) {
  EMAPR_ASSERT(!state_.levels[0].empty() && !is_finished());
  const double start = wall_time();
  state_.total_iterations += take_step(schedule);
  ++state_.step;
  state_.update_nodal_values(*problem_);
  seconds_ = (++n_timed_steps_ > 2 ? seconds_ : 0) + wall_time() - start;
}

std::unique_ptr<Stepper> make_stepper(const Case& settings, State& state, Log& log, Timings& timings) {
  return (settings.time.is_steady() ? make_steady_stepper : make_time_stepper)(settings, state, log, timings);
}

} // namespace emapr
