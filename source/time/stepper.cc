#include <emapr/time/stepper.h>

#include <emapr/input/match_mesh.h>
#include <emapr/time/initial_velocity.h>

namespace emapr {

namespace {

// In 2D the Coriolis force is a gradient, which the pressure takes.
bool is_far_from_symmetric(const Case& settings, int dim) {
  return settings.time.is_steady() || (dim == 3 && norm(settings.physics.rotation) * settings.time.step > 2);
}

} // namespace

Stepper::Stepper(const StepperSetup& setup)
    : settings_(setup.settings), space_(setup.space), boundary_(setup.boundary), timings_(setup.timings),
      force_(space_, settings_.physics.body_force, boundary_),
      solver_(space_, boundary_, settings_.discretization, settings_.solver, timings_,
              is_far_from_symmetric(settings_, space_.dim())),
      reactions_(space_, settings_.discretization, boundary_, force_boundaries(settings_, space_.mesh().boundaries),
                 setup.watched_cells),
      initial_load_(initial_load(settings_.initial, space_)) {
  solver_.momentum().rotate_with(settings_.physics.rotation);
}

void Stepper::start() {
  state_.velocity = initial_velocity(settings_, space_, *initial_load_, boundary_, timings_);
  initial_load_.reset();
}

void Stepper::advance(const Schedule& schedule) {
  const double start = wall_time();
  total_iterations_ += take_step(schedule);
  ++state_.step;
  seconds_ = (++n_timed_steps_ > 2 ? seconds_ : 0) + wall_time() - start;
}

std::unique_ptr<Stepper> make_stepper(const StepperSetup& setup) {
  if (setup.settings.time.is_steady())
    return make_steady_stepper(setup);
  return make_time_stepper(setup);
}

} // namespace emapr
