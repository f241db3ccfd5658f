#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/space/rigid_creep.h>
#include <emapr/time/carry_fields.h>
#include <emapr/time/lower_order_start.h>
#include <emapr/time/scalar_range.h>
#include <emapr/time/steady_search.h>
#include <emapr/time/stepper.h>

namespace emapr {

namespace {

/// Each step is one iteration of the search, for the flow and the scalars that act on it. The others follow at the end.
class SteadyStepper final : public Stepper {
public:
  SteadyStepper(const Case& settings, State& state, Log& log, Timings& timings)
      : Stepper(settings, state, log, timings), search_(settings.time.convection) {}

  // If the stored flow is a bad guess, the search falls back on a fluid at rest.
  void reopen() override {
    FieldVectors& x = state_.levels[0];
    problem_->impose(0, x);
    problem_->centre_scalars(x);
    state_.kept = x;
    state_.kept[velocity_field] = problem_->space.zero_vector();
    problem_->impose(0, state_.kept);
    state_.iterations = 0;
    state_.reaction = {};
    for (ScalarState& scalar : state_.scalars)
      scalar.fluxes.clear();
    search_ = SteadySearch(settings_.time.convection);
    round_off_ = {};
    progress_ = {};
    progress_.initial_speed = typical_speed(problem_->space, state_.velocity());
    last_ = {};
  }

  void move_to(Problem& next, const Transfer& transfer) override {
    FieldVectors x = interpolate_fields(transfer, *problem_, state_.levels[0], next);
    try_data(next);
    problem_ = &next;
    state_.reaction = {};
    state_.move(transfer, next, {std::move(x)});
    reopen();
    search_.start_close();
    progress_.has_started_close = true;
    has_told_of_walls_ = false;
  }

  bool is_finished() const override { return progress_.is_solved; }
  std::string remark() const override { return remark_; }

private:
  using Verdict = SteadySearch::Verdict;

  void try_data(Problem& problem) const override {
    problem.set_time(0);
    problem.boundary.check({0});
  }

  std::optional<Vector> better_start() override {
    std::optional<Vector> velocity = lower_order_start(settings_, *problem_, timings_);
    if (velocity) {
      search_.start_close();
      log_.line("The search starts from the steady flow of order 1.");
    }
    return velocity;
  }

  // The jump from a scalar that was not given to its boundary values would drive a wild first iterate.
  void finish_start() override {
    FieldVectors& x = state_.levels[0];
    progress_.has_started_close = close_.has_value();
    if (close_)
      search_.start_close();
    for (const FieldId field : problem_->equations.active_fields())
      if (unset_scalars_.has(field) && !close_)
        problem_->solver.solve(make_step(x, 1, 0), {field}, x);
    state_.kept = x;
    progress_.initial_speed = typical_speed(problem_->space, state_.velocity());
  }

  void persist_numbers(Archive& archive) override {
    search_.persist(archive);
    archive.optional_numbers("steady/changes", last_.change.fields);
    archive.number("steady/failures", progress_.n_failures);
    archive.number("steady/is solved", progress_.is_solved);
    archive.optional_number("steady/drift damping", progress_.drift_damping);
    archive.optional_number("steady/initial speed", progress_.initial_speed);
    if (state_.kept.empty())
      throw DamagedCheckpoint("it has no velocity to come back to");
  }

  /// ν/L² or κ/L², at a fraction of the Reynolds number, which scales both alike.
  double diffusive_rate(FieldId field, double fraction) const {
    const double diffusivity = field == velocity_field ? problem_->equations.field(field).diffusivity
                                                       : problem_->scalars[field - 1].diffusivity;
    return diffusivity / fraction / std::pow(problem_->space.measures().diameter, 2);
  }

  // A source or a wall's flux may fix the level far more weakly than the hold does, which therefore fades.
  static double hold_of(const Scalar& scalar, int n_attempts) {
    if (scalar.boundary.fixes_level())
      return 0;
    return first_drift_damping * (scalar.regulates_itself() ? std::pow(0.1, std::min(n_attempts, 5)) : 1);
  }

  // A term σ m(x − the iterate, v) damps the step and leaves the solution alone. A little more of it holds a velocity
  // that the boundaries leave free, or the mean of a scalar that none of them gives.
  Step make_step(const FieldVectors& x, double fraction, double damping, int n_attempts = 0) {
    problem_->set_time(0);
    const double speed = typical_speed(problem_->space, x[velocity_field]);
    const double sigma =
        damping * (speed / problem_->space.measures().diameter + diffusive_rate(velocity_field, fraction));
    Step step{{}, 1 / fraction, 1, 1, &x[velocity_field], search_.method()};
    histories_.resize(x.size());
    for (FieldId field = 0; field < problem_->equations.n_fields(); ++field) {
      const double hold = field == velocity_field ? (problem_->boundary.may_drift() ? progress_.drift_damping : 0)
                                                  : hold_of(problem_->scalars[field - 1], n_attempts);
      step.fields.push_back({sigma + hold * diffusive_rate(field, fraction), &histories_[field]});
      combine(histories_[field], -step.fields.back().sigma, x[field], 0, x[field]);
    }
    step.largest_force = problem_->largest_force(x);
    step.tests_pressure = step.is_steady = true;
    return step;
  }

  /// The largest κ/L of the scalars that act on the flow, or 0.
  double diffusive_speed() const {
    double speed = 0;
    for (const FieldId field : problem_->equations.active_fields() - FieldSet{velocity_field})
      speed = std::max(speed, diffusive_rate(field, search_.fraction()) * problem_->space.measures().diameter);
    return speed;
  }

  // A flow that comes to rest has no size of its own. Nor has one that carries less of its scalars than diffuses.
  double relative_change() const {
    if (last_.change.fields.empty())
      return std::numeric_limits<double>::infinity();
    BlockNorms size = last_.size;
    double& speed = size.fields[velocity_field];
    speed = std::max({speed, 1e-8 * progress_.initial_speed, diffusive_speed()});
    return last_.change.relative_to(size);
  }

  /// Whether the velocity has fallen to the round-off of the initial one, and the scalars have settled.
  bool has_come_to_rest() const {
    bool has = !last_.change.fields.empty() &&
               last_.change[velocity_field] + last_.size[velocity_field] < 1e-15 * progress_.initial_speed;
    for (const Scalar& scalar : problem_->scalars)
      has = has && last_.change[scalar.field] <=
                       settings_.solver.nonlinear_tolerance * last_.size[scalar.field] + last_.round_off[scalar.field];
    return has;
  }

  /// Whether a buoyant fluid carries next to nothing of its scalars. Near the onset of convection its velocity is then
  /// round-off that the Jacobian magnifies, and never settles.
  bool only_conducts(double change) const {
    const double tolerance = settings_.solver.nonlinear_tolerance;
    return change < tolerance && last_.size[velocity_field] < tolerance * diffusive_speed();
  }

  // The damping that holds a free motion also slows one that curved slip walls barely resist. Its changes are then
  // small, though its residual is not. So the damping is cut until they fall quickly, and once more to be sure.
  bool has_converged(const Vector& next, double change) {
    const double ratio =
        last_.change[velocity_field] / std::exchange(progress_.last_step, last_.change[velocity_field]);
    const double before = std::exchange(progress_.last_change, change);
    const bool has_stalled = std::isfinite(ratio) && ratio > 0.5;
    const bool has_met_tolerance =
        last_.has_converged || has_come_to_rest() ||
        (has_stalled &&
         (only_conducts(change) || (progress_.has_started_close && change < settings_.solver.nonlinear_tolerance)));
    if (!problem_->boundary.may_drift() || !problem_->space.has_curved_batches() || search_.damping() > 0 ||
        !std::isfinite(change))
      return has_met_tolerance;
    Creep creep = Creep::none;
    if (ratio > 0.7 && ratio < 1.1) {
      Vector difference;
      combine(difference, 1, next, -1, state_.velocity());
      creep = classify_creep(problem_->space, problem_->boundary, difference);
    }
    // A true torque would speed the rotation up, so that its relative change falls like 1/n.
    double& damping = progress_.drift_damping;
    if (creep == Creep::free && change < 1e-2 && std::abs(change - before) < 1e-3 * change) {
      if (search_.fraction() == 1 && change > settings_.solver.nonlinear_tolerance)
        log_.warning(
            format("the slip walls leave a rigid motion free, and the flow still creeps along it, by %.1e of itself in "
                   "the time L²/ν. That is the error of the discretization, unless the forces drive this motion: then "
                   "there is no steady flow.",
                   change * damping));
      return true;
    }
    const bool is_unconfirmed = has_met_tolerance && search_.fraction() == 1 && damping == first_drift_damping;
    if (!is_unconfirmed && (creep != Creep::held || damping < 1e-12))
      return has_met_tolerance;
    damping *= 1e-4;
    search_.forget_changes();
    return false;
  }

  int take_step(const Schedule& /*schedule*/) override {
    FieldVectors next = state_.levels[0];
    if (problem_->mean_velocity)
      problem_->mean_velocity->set_step(state_.driving_force, 1, state_.velocity());
    const Step step = make_step(state_.levels[0], search_.fraction(), search_.damping(), state_.step);
    std::string failure;
    try {
      last_ = problem_->solver.improve(step, problem_->equations.active_fields(), next, last_);
    } catch (const RunError& error) {
      failure = error.what();
      progress_.n_linear_failures += dynamic_cast<const LinearSolverError*>(&error) != nullptr ? 1 : 0;
      last_ = {};
    }
    const double change = relative_change();
    remark_ = format("%-7s change %-9.2g%s", to_string(step.linearization).c_str(), change,
                     search_.damping() > 0
                         ? format(" in pseudo-time, step %.3g", 1 / step.fields[velocity_field].sigma).c_str()
                     : search_.fraction() < 1 ? format(" at %.3g of the Reynolds number", search_.fraction()).c_str()
                                              : "");
    if (search_.fraction() == 1 && search_.damping() == 0)
      progress_.least_change = std::min(progress_.least_change, change);
    const Verdict verdict = search_.review(change, has_converged(next[velocity_field], change));
    progress_.n_failures = failure.empty() ? 0 : progress_.n_failures + 1;
    if (verdict == Verdict::give_up || progress_.n_failures > most_failures)
      give_up(failure);
    if (problem_->mean_velocity && verdict != Verdict::return_to_kept && failure.empty())
      state_.driving_force = problem_->mean_velocity->force(next[velocity_field].data());
    if (verdict == Verdict::solved)
      complete(step, next);
    if (verdict == Verdict::keep)
      state_.kept = next;
    state_.levels[0] = verdict == Verdict::return_to_kept ? state_.kept : next;
    state_.iterations += last_.iterations;
    progress_.is_solved = verdict == Verdict::solved;
    return last_.iterations;
  }

  /// Adds to a solved flow its pressure, its passive scalars and the fluxes.
  void complete(const Step& step, FieldVectors& x) {
    Reaction reaction;
    problem_->find_reaction(step, x, PressureNeed::everywhere, reaction);
    check_wall_stresses(step, x);
    const bool is_at_rest = has_come_to_rest() || (progress_.has_started_close && only_conducts(relative_change()));
    const Equations& equations = problem_->equations;
    for (const FieldSet group :
         equations.coupled_groups(FieldSet::first(equations.n_fields()) - equations.active_fields()))
      solve_passive(group, x);
    FieldVectors fluxes;
    FieldVectors face_fluxes;
    for (const Problem::ScalarParts& scalar : problem_->scalars) {
      fluxes.push_back(problem_->fluxes(make_step(x, 1, 0), x, scalar));
      face_fluxes.push_back(problem_->face_fluxes(make_step(x, 1, 0), x, scalar));
    }
    ScalarRanges ranges;
    ranges.settle(*problem_, x, log_);
    for (const Problem::ScalarParts& scalar : problem_->scalars) {
      ranges.limit_steady(*problem_, scalar, x, log_);
      ranges.check_overshoot(scalar, x[scalar.field], true, log_);
    }
    if (!is_at_rest)
      watch_round_off(last_, true);
    state_.reaction = std::move(reaction);
    for (std::size_t s = 0; s < fluxes.size(); ++s) {
      state_.scalars[s].fluxes = std::move(fluxes[s]);
      state_.scalars[s].face_fluxes = std::move(face_fluxes[s]);
    }
  }

  // If Newton's method fails on a reaction, steps in pseudo-time bring it near the solution. They grow as they succeed.
  void solve_passive(FieldSet scalars, FieldVectors& x) {
    const FieldVectors start = x;
    const bool is_linear = problem_->equations.is_linear_in(scalars);
    std::string failure;
    if (converges(scalars, 0, is_linear ? 50 : 100, x, failure))
      return;
    FieldVectors kept = start;
    double damping = 100;
    for (int count = 0; !is_linear && count < 100 && damping < 1e12; ++count) {
      x = kept;
      if (!converges(scalars, damping, 10, x, failure)) {
        damping *= 8;
        continue;
      }
      kept = x;
      if (damping /= 3; damping < 1 && converges(scalars, 0, 30, x, failure))
        return;
    }
    throw RunError("no steady " + problem_->equations.field(*scalars.begin()).name + " was found." + hint() +
                   (is_linear ? ""
                              : " Give it an initial value closer to the solution, or run in time. A fast reaction "
                                "needs max(c, 0) for each concentration c in its rate, since fronts undershoot.") +
                   (failure.empty() ? "" : "\nIn the last attempt, " + failure));
  }

  /// Iterates on the steady equations of some passive scalars, or with damping on one step in pseudo-time.
  bool converges(FieldSet scalars, double damping, int most_attempts, FieldVectors& x, std::string& failure) {
    const FieldVectors start = x;
    Improvement last;
    failure.clear();
    try {
      for (int count = 0; count < most_attempts && !last.has_converged; ++count) {
        last = problem_->solver.improve(make_step(damping > 0 ? start : x, 1, damping, count), scalars, x, last);
        last_.iterations += std::exchange(last.iterations, 0);
      }
    } catch (const RunError& error) {
      failure = error.what();
      return false;
    }
    if (last.has_converged && damping == 0)
      last_ += last;
    return last.has_converged;
  }

  /// What to say of a failed search, if no boundary gives a scalar.
  std::string hint() const {
    std::string text;
    for (const Scalar& scalar : problem_->scalars)
      if (const std::string content = scalar.properties.content_name(); !scalar.boundary.fixes_level())
        text += format(" No boundary%s has a '%s', so the %s source and the %s fluxes must balance.",
                       problem_->mesh.n_pieces > 1 ? " of one of the mesh's pieces" : "",
                       scalar.properties.name.c_str(), content.c_str(), content.c_str());
    return text;
  }

  [[noreturn]] void give_up(const std::string& failure) const {
    const std::string advice = problem_->solver.preconditioner() == PreconditionerKind::direct
                                   ? "Try cells that are less stretched, or steps in time."
                                   : "Try 'solver/preconditioner = direct', or cells that are less stretched.";
    if (progress_.n_linear_failures > most_failures)
      throw RunError("the search for a steady flow has failed in its linear solves, so the flow may well have one. " +
                     (failure.empty() ? advice : "In the last attempt, " + failure));
    if (progress_.least_change < 1e-5)
      throw RunError(
          format("the search came close to a steady flow, but its changes did not fall below %.2g, and "
                 "'solver/nonlinear tolerance' is %g. Raise that to accept it, or try 'time/convection = picard'.",
                 progress_.least_change, settings_.solver.nonlinear_tolerance));
    std::string cause = "no steady solution was found";
    if (search_.reached() > 0)
      cause += format(" beyond %.3g of the Reynolds number", search_.reached());
    throw RunError(cause +
                   ". The flow may have none, or the mesh may be too coarse for it. Try a time-dependent run: "
                   "set 'time/scheme = bdf2' with a 'step' and an 'end', and 'output/average from' for the mean flow." +
                   hint() + (failure.empty() ? "" : "\nIn the last attempt, " + failure));
  }

  /// Of the linear solver, in a row.
  static constexpr int most_failures = 8;
  /// In units of ν/L².
  static constexpr double first_drift_damping = 0.1;

  struct Progress {
    /// The last iteration's relative change, and its change of the velocity.
    double last_change = 0, last_step = 0;
    /// Relative, at the full Reynolds number.
    double least_change = 1;
    double initial_speed = 0;
    double drift_damping = first_drift_damping;
    int n_failures = 0, n_linear_failures = 0;
    bool is_solved = false, has_started_close = false;
  };

  SteadySearch search_;
  Progress progress_;
  Improvement last_;
  FieldVectors histories_;
  std::string remark_;
};

} // namespace

std::unique_ptr<Stepper> make_steady_stepper(const Case& settings, State& state, Log& log, Timings& timings) {
  return std::make_unique<SteadyStepper>(settings, state, log, timings);
}

} // namespace emapr
