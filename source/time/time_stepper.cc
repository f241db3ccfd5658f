#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/time/initial_velocity.h>
#include <emapr/time/time_stepper.h>

namespace emapr {

TimeStepper::TimeStepper(const Case& settings, const Space& space, BoundaryConditions& boundary, Timings& timings)
    : settings_(settings), space_(space), boundary_(boundary), timings_(timings), grid_(settings.time),
      force_(space, settings.physics.body_force, Load::Kind::value),
      initial_load_(initial_load(settings.initial, space)),
      solver_(space, boundary.constraints(), settings.discretization, settings.solver, timings), guess_(space) {
  force_.set_time(load_time(1));
  // Boundary data that go wrong later are better refused now, so try some steps all through the run.
  constexpr int n_samples = 16;
  std::vector<double> times{0};
  for (std::int64_t step = 1; step < grid_.n_steps(); step += 1 + grid_.n_steps() / n_samples)
    times.push_back(grid_.time(static_cast<int>(step)));
  times.push_back(grid_.time(grid_.n_steps()));
  boundary.check(times);
}

void TimeStepper::start() {
  state_.velocity = initial_velocity(settings_, space_, *initial_load_, boundary_, timings_);
  state_.step_length = grid_.length(1);
  older_ = state_.velocity;
  driven_speed_ = block_norms(space_, state_.velocity).velocity;
  initial_load_.reset();
}

StepCoefficients TimeStepper::coefficients(int step) const {
  return step_coefficients(settings_.time.scheme, grid_.length(step), step > 1 ? grid_.length(step - 1) : 0);
}

double TimeStepper::load_time(int step) const {
  return grid_.time(step) - (1 - coefficients(step).theta) * grid_.length(step);
}

// An unstable run may stay finite for long, at a great cost for each step.
void TimeStepper::check_growth(double step) {
  driven_speed_ += step * mpi::max(force_.magnitude(), space_.comm());
  const double explained = driven_speed_ + boundary_.largest_speed();
  const double speed = block_norms(space_, next_).velocity;
  if (speed > 1e3 * explained)
    throw RunError(format("the solution has blown up: its typical speed is %.3g, where the data explain %.3g. Try a "
                          "smaller 'time/step', a finer mesh, or %s.",
                          speed, explained,
                          settings_.discretization.formulation == Formulation::emapr
                              ? "a larger 'discretization/alpha'"
                              : "'discretization/formulation = emapr'"));
}

void TimeStepper::advance(const std::function<bool(int)>& wants_pressure) {
  const double start = wall_time();
  const int step = state_.step + 1;
  const StepCoefficients c = coefficients(step);
  const Vector& old = state_.velocity;
  {
    const Timings::Section section(timings_, "forces and boundary values");
    force_.set_time(load_time(step));
    boundary_.set_time(grid_.time(step));
  }

  const Timings::Section section(timings_, "extrapolation");
  combine(history_, c.derivative[1], old, c.derivative[2], older_);
  combine(extrapolated_, 1 + c.lead, old, -c.lead, older_);
  next_ = old;
  guess_.advance(next_, grid_.length(step) / state_.step_length);
  boundary_.impose(next_);

  const bool is_wanted = wants_pressure(step);
  const bool is_needed_next =
      step < grid_.n_steps() && coefficients(step + 1).pressure_lead != 0 && wants_pressure(step + 1);
  pressure_.swap(older_pressure_);
  state_.iterations = solver_.solve({force_, c.derivative[0], settings_.physics.viscosity, c.theta, &history_, &old,
                                     &extrapolated_, settings_.time.convection},
                                    next_, is_wanted || is_needed_next ? &pressure_ : nullptr);
  check_growth(grid_.length(step));
  guess_.record(next_);

  older_.swap(state_.velocity);
  state_.velocity.swap(next_);
  state_.step = step;
  state_.time = grid_.time(step);
  state_.step_length = grid_.length(step);
  state_.pressure.reset();
  if (is_wanted)
    combine(state_.pressure.emplace(), 1 + c.pressure_lead, pressure_, -c.pressure_lead,
            c.pressure_lead != 0 ? older_pressure_ : pressure_);
  total_iterations_ += state_.iterations;
  seconds_ = (step > 2 ? seconds_ : 0) + wall_time() - start;
}

} // namespace emapr
