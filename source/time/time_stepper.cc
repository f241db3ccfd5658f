#include <emapr/algebra/initial_guess.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/time/carry_fields.h>
#include <emapr/time/cfl.h>
#include <emapr/time/field_scales.h>
#include <emapr/time/oscillation_watch.h>
#include <emapr/time/scalar_range.h>
#include <emapr/time/schemes.h>
#include <emapr/time/step_control.h>
#include <emapr/time/stepper.h>

namespace emapr {

namespace {

class TimeStepper final : public Stepper {
public:
  TimeStepper(const Case& settings, State& state, Log& log, Timings& timings)
      : Stepper(settings, state, log, timings), control_(settings) {}

  bool is_finished() const override { return state_.time >= settings_.time.end; }

  void move_to(Problem& next, const Transfer& transfer) override {
    try_data(next);
    next.centre_like(*problem_);
    state_.move(transfer, next,
                project_levels(settings_, transfer, *problem_, state_, ranges_.allowed(), next, timings_));
    problem_ = &next;
    reset_guesses();
    if (control_.follows_cfl())
      state_.cfl_rate = cfl_number(next.space, state_.velocity(), 1);
  }

  Vector error_scales() const override { return scales_of(state_.levels[0], state_.time); }

private:
  /// A flow that starts from rest is judged by what it is about to become. Its first layers are thinner than any mesh.
  Vector scales_of(const FieldVectors& x, double time, double round_off = 0) const {
    Vector scales = emapr::error_scales(settings_, *problem_, x, std::max(round_off, round_off_.velocity_error()),
                                        ranges_.allowed());
    double& speed = scales[velocity_field];
    if (settings_.initial.is_at_rest() && time > 0)
      speed *= std::max(1.0, settings_.time.start_duration() / time);
    if (const double of_data = 0.3 * problem_->boundary.largest_speed(); round_off_.largest_speed() < of_data)
      speed = std::max(speed, of_data - round_off_.largest_speed());
    return scales;
  }

  // Data that go wrong later are better refused now, so try some steps all through the run.
  void try_data(Problem& problem) const override {
    const TimeSettings& time = settings_.time;
    constexpr int n_samples = 16;
    const int n_steps = count_steps(time);
    std::vector<double> times{0};
    for (std::int64_t step = 1; step < n_steps; step += 1 + n_steps / n_samples)
      times.push_back(static_cast<double>(step) * time.step);
    times.push_back(time.end);
    const double theta = step_coefficients(time.scheme, time.step).theta;
    const double first_step = std::min(time.step, time.end);
    for (std::size_t i = 1; i < times.size(); ++i)
      problem.load->try_time(times[i] - (1 - theta) * first_step);
    problem.load->set_time(theta * first_step);
    problem.boundary.check(times);
    for (const Problem::ScalarParts& scalar : problem.scalars) {
      Vector values(scalar.space.size());
      for (const double t : times) {
        scalar.boundary.impose(t, values);
        if (t > 0)
          scalar.load->set_time(t);
      }
    }
  }

  // The guesses only save iterations, and build up again within a few steps.
  void reset_guesses() {
    guesses_.clear();
    guesses_.emplace_back(problem_->space, problem_->solver.choice().method() == FlowMethod::block_cycle ? 16 : 8);
    for (const Scalar& scalar : problem_->scalars)
      guesses_.emplace_back(scalar.space);
  }

  // With `max cfl`, the first step's length is not known yet.
  std::optional<Weights> first_weights() const override {
    return control_.follows_cfl() ? std::nullopt
                                  : std::optional(nominal_weights(std::min(settings_.time.step, settings_.time.end)));
  }

  void finish_start() override {
    reset_guesses();
    state_.levels[1] = state_.levels[0];
    if (problem_->circuits)
      state_.circuit_pressures.fill(problem_->circuits->initial_pressures());
    ranges_.start(*problem_, state_.levels[0]);
    driven_speed_ = typical_speed(problem_->space, state_.velocity());
    if (control_.follows_cfl())
      state_.cfl_rate = cfl_number(problem_->space, state_.velocity(), 1);
    state_.step_length = control_.next(last_step(), state_.cfl_rate.value_or(0)).length;
  }

  /// A circuit that had no compliance in the saved run begins now.
  void persist_circuits(Archive& archive) {
    Vector compliances;
    for (const BoundaryCondition& condition : problem_->boundary.conditions())
      compliances.push_back(archive.restores() ? 0 : condition.circuit.compliance);
    archive.optional_numbers("time/compliances", compliances);
    const Vector initial = problem_->circuits->initial_pressures();
    for (Vector& level : state_.circuit_pressures) {
      if (level.size() != initial.size() || compliances.size() != initial.size())
        level = initial;
      else
        for (std::size_t b = 0; b < level.size(); ++b)
          level[b] = compliances[b] > 0 ? level[b] : initial[b];
    }
  }

  void persist_numbers(Archive& archive) override {
    archive.number("time/driven speed", driven_speed_);
    archive.optional_number("time/speed-up", speed_up_);
    control_.persist(archive);
    if (problem_->circuits)
      persist_circuits(archive);
    ranges_.persist(archive, *problem_, state_.levels[0]);
    if (archive.restores())
      fit_state_to_case();
  }

  // The case may have another end, scheme, kind of step or data than the run that was saved.
  void fit_state_to_case() {
    if (state_.levels[1].empty())
      throw DamagedCheckpoint("it has no older velocity");
    reset_guesses();
    if (std::abs(state_.time - settings_.time.end) <= last_step().slack())
      state_.time = settings_.time.end;
    if (is_finished() && state_.reaction.extent != PressureNeed::everywhere)
      state_.reaction = {};
    if (settings_.time.scheme != TimeScheme::crank_nicolson)
      state_.midpoint_reaction = {};
    if (control_.follows_cfl())
      state_.cfl_rate = cfl_number(problem_->space, state_.velocity(), 1);
    const double speed = typical_speed(problem_->space, state_.velocity());
    if (speed > most_unexplained * speed_up_ * (driven_speed_ + problem_->boundary.largest_speed()) / 10)
      driven_speed_ = std::max(driven_speed_, speed / speed_up_);
  }

  Span last_step() const { return {state_.time, state_.step > 0 ? state_.step_length : 0}; }

  PressureNeed need(const Schedule& schedule, const Span& step) const {
    return step.end >= settings_.time.end - step.slack() ? PressureNeed::everywhere : schedule.need(step);
  }

  // Crank–Nicolson's pressure is extrapolated from two steps, so the next step's need counts too.
  PressureNeed need_of_both(const Schedule& schedule, const Span& step) const {
    if (settings_.time.scheme != TimeScheme::crank_nicolson)
      return need(schedule, step);
    const double reach = control_.adapts() ? control_.most_growth() * step.length : settings_.time.step;
    return std::max(need(schedule, step), need(schedule, {step.end + reach, reach}));
  }

  Weights nominal_weights(double step) const {
    const StepCoefficients c = step_coefficients(settings_.time.scheme, step);
    return {c.sigma, c.theta};
  }

  /// result = Σ weights[j] xⁿ⁻ʲ
  void sum_levels(const StepCoefficients::OfEarlier& weights, FieldId field, Vector& result) const {
    combine(result, weights[0], state_.levels[0][field], weights[1], state_.levels[1][field]);
    for (std::size_t j = 2; j < most_levels; ++j)
      if (weights[j] != 0)
        add_scaled(result, weights[j], state_.levels[j].at(field));
  }

  void set_circuits(const Span& span, const StepCoefficients& c) {
    if (!problem_->circuits)
      return;
    const auto& levels = state_.circuit_pressures;
    Vector history(levels[0].size());
    for (std::size_t j = 0; j < levels.size(); ++j)
      add_scaled(history, c.history[j], levels[j]);
    problem_->circuits->set_step(span.end - (1 - c.theta) * span.length, c.sigma, c.theta, history, levels[0]);
  }

  /// Leaves the new fields in next_, and what follows from them at the time of the terms in reaction_ and fluxes_.
  Improvement solve(const Span& span, const StepCoefficients& c, double nominal_length, PressureNeed pressure_need) {
    Problem& problem = *problem_;
    const Timings::Section section(timings_, "extrapolation");
    const FieldVectors& old = state_.levels[0];
    Step step{{}, 1, 1, c.theta, &advecting_, settings_.time.convection, nominal_weights(nominal_length)};
    step.tolerance_share = tolerance_share_;
    next_ = old;
    histories_.resize(old.size());
    for (FieldId field = 0; field < problem.equations.n_fields(); ++field) {
      sum_levels(c.history, field, histories_[field]);
      guesses_[field].advance(next_[field], span.length);
      step.fields.push_back({c.sigma, &histories_[field], &old[field]});
    }
    sum_levels(c.extrapolation, velocity_field, advecting_);
    {
      const Timings::Section data(timings_, "forces and boundary values");
      problem.set_time(span.end - (1 - c.theta) * span.length);
      problem.impose(span.end, next_);
      set_circuits(span, c);
      if (problem.mean_velocity)
        problem.mean_velocity->set_step(state_.midpoint_driving_force, c.theta, old[velocity_field]);
    }
    step.largest_force = largest_force_ = problem.largest_force(next_);
    step.tests_pressure = pressure_need != PressureNeed::none;

    Improvement result = problem.solver.solve(step, next_);
    // u⁰ is too rough an advecting velocity for a scheme above second order.
    if (state_.spacings[0] == 0 && n_levels(settings_.time.scheme) > 2 && !iterates(settings_.time.convection)) {
      combine(advecting_, c.theta, next_[velocity_field], 1 - c.theta, old[velocity_field]);
      result += problem.solver.solve(step, next_);
    }
    // The new scalars may be more buoyant than their guess.
    if (!problem.scalars.empty())
      largest_force_ = std::max(largest_force_, problem.largest_force(next_));
    if (problem.mean_velocity) {
      driving_force_ = problem.mean_velocity->force(problem.solver.blended(step, next_)[velocity_field]);
      largest_force_ += norm(driving_force_);
    }
    if (problem.circuits)
      circuit_pressures_ = problem.circuits->pressures_after(old[velocity_field], next_[velocity_field]);
    problem.find_reaction(step, next_, pressure_need, reaction_);
    if (span.end >= settings_.time.end)
      check_wall_stresses(step, next_);
    fluxes_.clear();
    face_fluxes_.clear();
    for (const Problem::ScalarParts& scalar : problem.scalars) {
      fluxes_.push_back(problem.fluxes(step, next_, scalar));
      face_fluxes_.push_back(pressure_need == PressureNeed::everywhere ? problem.face_fluxes(step, next_, scalar)
                                                                       : Vector());
    }
    return result;
  }

  /// The equations' residual counts what leaves through given values as σ times that.
  void bound_scalars(const Span& span, const StepCoefficients& c) {
    if (problem_->scalars.empty())
      return;
    const Timings::Section section(timings_, "heat terms");
    ranges_.widen(*problem_, next_, span.end - (1 - c.theta) * span.length, span.length);
    for (const Problem::ScalarParts& scalar : problem_->scalars)
      if (const Vector taken = ranges_.limit(scalar, next_[scalar.field]);
          mpi::any(!taken.empty(), scalar.space.comm()))
        scalar.fluxes.add_at_nodes(taken, c.sigma, fluxes_[scalar.field - 1]);
  }

  /// Only bdf1 keeps a fast reaction from using up more than there is. So a step that does is taken again with that,
  /// and `c` changes. Returns the iterations of that.
  int bound_or_repeat(const Span& span, StepCoefficients& c, double nominal_length, PressureNeed pressure_need) {
    const ScalarRanges before = ranges_;
    bound_scalars(span, c);
    const Scalar* spent = ranges_.overdrawn(*problem_, before, state_.levels[0], next_);
    if (spent == nullptr || (c.theta == 1 && c.history[1] == 0))
      return 0;
    if (!std::exchange(has_told_of_repeats_, true))
      log_.warning(
          format("the step is too long for the source or the wall flux of '%s'. Steps that would take its total "
                 "out of its bounds use bdf1, which has only first order. Shorten 'time/step' to avoid that.",
                 spent->properties.name.c_str()));
    ranges_ = before;
    c = step_coefficients(TimeScheme::bdf1, span.length);
    const int iterations = solve(span, c, nominal_length, pressure_need).iterations;
    bound_scalars(span, c);
    return iterations;
  }

  StepLengths lengths_for(const Span& span) const {
    StepLengths lengths{span.length};
    std::copy(state_.spacings.begin(), state_.spacings.end(), lengths.begin() + 1);
    return lengths;
  }

  StepCoefficients coefficients_for(const Span& span) const {
    return step_coefficients(settings_.time.scheme, lengths_for(span));
  }

  /// bdf4 would keep the errors of its first steps, which have lower orders. So it takes half of its first step in
  /// parts that double from a 32nd. Returns the rest.
  Span take_first_parts(const Span& whole, double nominal_length, int& iterations) {
    Span part{whole.end - whole.length, 0};
    for (const double share : {1.0 / 32, 1.0 / 32, 1.0 / 16, 1.0 / 8, 1.0 / 4}) {
      part = {part.end + share * whole.length, share * whole.length};
      StepCoefficients c = coefficients_for(part);
      // Longer steps extrapolate what a part leaves.
      tolerance_share_ = share * share;
      iterations += solve(part, c, nominal_length, PressureNeed::none).iterations;
      iterations += bound_or_repeat(part, c, nominal_length, PressureNeed::none);
      move_on(part, c, false);
    }
    tolerance_share_ = 0.25;
    return {whole.end, whole.length / 2};
  }

  /// Lets the control judge the step that left next_.
  bool is_accurate(const Span& span, const Span& last_part, const Improvement& solved) {
    if (!settings_.accuracy.adapts())
      return true;
    const Timings::Section section(timings_, "adaptation");
    const StepError error =
        estimate_step_error(settings_.time.scheme, lengths_for(last_part), span.end, *problem_, state_.levels, next_,
                            scales_of(next_, span.end, solved.round_off[velocity_field]));
    const bool is_accurate = control_.review(span, error);
    if (is_accurate && control_.has_given_up(span, error) && !std::exchange(has_told_of_steps_, true))
      log_.warning(format("the tolerance is not met in time at t = %g: a step of %.3g has an estimated error of %.2g. "
                          "Look for a jump in the "
                          "data. If there is none, shorten 'time/step', or try bdf3.",
                          span.end, span.length, error.size));
    return is_accurate;
  }

  int take_step(const Schedule& schedule) override {
    tolerance_share_ = 1;
    if (state_.step > 0 || settings_.time.scheme != TimeScheme::bdf4)
      return try_steps(schedule, nullptr);
    const State start = state_;
    try {
      return try_steps(schedule, &start);
    } catch (const SharedError&) {
      state_ = start;
      throw;
    }
  }

  /// Until the control accepts one. With a state to go back to, each is taken in parts.
  int try_steps(const Schedule& schedule, const State* start) {
    std::optional<double> rate = state_.cfl_rate;
    int iterations = 0;
    Span span;
    Span last_part;
    StepCoefficients c{};
    Improvement solved;
    do {
      if (start != nullptr)
        state_ = *start;
      span = control_.next(last_step(), rate.value_or(0));
      const double nominal_length = control_.nominal_length(span);
      last_part = start != nullptr ? take_first_parts(span, nominal_length, iterations) : span;
      c = coefficients_for(last_part);
      solved = solve(last_part, c, nominal_length, need_of_both(schedule, span));
      iterations += solved.iterations;
      if (control_.follows_cfl())
        rate = cfl_number(problem_->space, next_[velocity_field], 1);
    } while (!control_.accepts(span, rate.value_or(0)) || !is_accurate(span, last_part, solved));

    const bool is_last = span.end >= settings_.time.end;
    check_growth(span, solved.size[velocity_field]);
    oscillations_.record(settings_, problem_->space, next_[velocity_field], advecting_, state_.velocity(), span.end,
                         log_);
    iterations += bound_or_repeat(last_part, c, control_.nominal_length(span), need_of_both(schedule, span));
    for (const Scalar& scalar : problem_->scalars) {
      ranges_.check_growth(scalar, next_[scalar.field]);
      ranges_.check_overshoot(scalar, next_[scalar.field], is_last, log_);
      ranges_.check_total(scalar, log_);
    }
    watch_round_off(solved, is_last);

    move_on(last_part, c, iterations == 1);
    state_.step_length = span.length;
    state_.iterations = iterations;
    state_.cfl_rate = rate;
    report_at_end_of_step(c, need(schedule, span));
    return iterations;
  }

  /// next_ becomes the newest level, and is left with no meaning.
  void move_on(const Span& span, const StepCoefficients& c, bool was_guess_good) {
    for (std::size_t field = 0; field < next_.size(); ++field)
      guesses_[field].record(next_[field], was_guess_good);
    const auto push = [](auto& list, std::size_t n_kept, auto& newest) {
      std::rotate(list.begin(), list.begin() + n_kept - 1, list.begin() + n_kept);
      std::swap(list.front(), newest);
      std::fill(list.begin() + n_kept, list.end(), std::decay_t<decltype(newest)>());
    };
    const int n = n_levels(settings_.time.scheme);
    double length = span.length;
    push(state_.levels, n, next_);
    push(state_.spacings, n - 1, length);
    push(state_.circuit_pressures, most_levels, circuit_pressures_);
    state_.driving_force = driving_force_ + c.pressure_lead * (driving_force_ - state_.midpoint_driving_force);
    state_.midpoint_driving_force = driving_force_;
    state_.time = span.end;
  }

  /// What belongs to the middle of a step is extrapolated to its end.
  void report_at_end_of_step(const StepCoefficients& c, PressureNeed extent) {
    const auto extrapolate = [&](Vector& result, const Vector& newest, const Vector& before) {
      combine(result, 1 + c.pressure_lead, newest, -c.pressure_lead, before.size() == newest.size() ? before : newest);
    };
    for (std::size_t s = 0; s < fluxes_.size(); ++s) {
      ScalarState& scalar = state_.scalars[s];
      extrapolate(scalar.fluxes, fluxes_[s], scalar.midpoint_fluxes);
      scalar.midpoint_fluxes.swap(fluxes_[s]);
      extrapolate(scalar.face_fluxes, face_fluxes_[s], scalar.midpoint_face_fluxes);
      scalar.midpoint_face_fluxes = c.theta == 1 ? Vector() : std::move(face_fluxes_[s]);
    }
    Reaction& reported = state_.reaction;
    Reaction& midpoint = state_.midpoint_reaction;
    if (c.theta == 1) {
      std::swap(reported, reaction_);
      midpoint.extent = PressureNeed::none;
      return;
    }
    reported.extent = extent;
    if (reported.exists()) {
      const Reaction& before = midpoint.extent >= extent ? midpoint : reaction_;
      extrapolate(reported.pressure, reaction_.pressure, before.pressure);
      extrapolate(reported.forces, reaction_.forces, before.forces);
    }
    std::swap(midpoint, reaction_);
  }

  // What the present data make of a fluid at rest in one step, without convection. It cannot be unstable.
  double speed_of_response(const Span& span) {
    const Weights weights = nominal_weights(span.length);
    FieldVectors response = next_;
    response[velocity_field] = problem_->space.zero_vector();
    problem_->boundary.impose(response[velocity_field]);
    Step step{{{weights.mass}}, weights.diffusion};
    step.largest_force = largest_force_;
    return problem_->solver.solve(step, {velocity_field}, response).size[velocity_field];
  }

  // An unstable run may stay finite for long, at a great cost for each step.
  void check_growth(const Span& span, double speed) {
    const double push = span.length * mpi::max(largest_force_, problem_->space.comm());
    const double of_boundary = problem_->boundary.largest_speed();
    driven_speed_ += push;
    const double of_data = driven_speed_ + of_boundary;
    if (speed > most_unexplained * speed_up_ * of_data && push + of_boundary > 0)
      speed_up_ = std::max(speed_up_, speed_of_response(span) / (push + of_boundary));
    if (const double explained = speed_up_ * of_data; speed > most_unexplained * explained)
      throw RunError(format(
          "the solution has blown up: its typical speed is %.3g, where the data explain %.3g. Try a "
          "smaller 'time/step', a finer mesh, or %s.",
          speed, explained,
          settings_.time.convection == Linearization::explicit_term    ? "'time/convection = extrapolated'"
          : settings_.discretization.formulation == Formulation::emapr ? "a larger 'discretization/alpha'"
                                                                       : "'discretization/formulation = emapr'"));
  }

  static constexpr double most_unexplained = 1e3;

  StepControl control_;
  OscillationWatch oscillations_;
  ScalarRanges ranges_;
  bool has_told_of_repeats_ = false, has_told_of_steps_ = false;
  /// The initial speed, plus all that the force could have added.
  double driven_speed_ = 0;
  /// By how much narrow passages raise the speed of the data.
  double speed_up_ = 1;

  // These belong to the present problem, or to the present step.
  std::deque<InitialGuess> guesses_;
  FieldVectors next_, histories_, fluxes_, face_fluxes_;
  Vector advecting_, circuit_pressures_;
  Point driving_force_;
  Reaction reaction_;
  double largest_force_ = 0;
  /// See Step.
  double tolerance_share_ = 1;
};

} // namespace

std::unique_ptr<Stepper> make_time_stepper(const Case& settings, State& state, Log& log, Timings& timings) {
  return std::make_unique<TimeStepper>(settings, state, log, timings);
}

} // namespace emapr
