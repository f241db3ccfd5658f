#include <emapr/adaptation/adapter.h>

#include <emapr/adaptation/field_errors.h>
#include <emapr/adaptation/look_ahead.h>
#include <emapr/adaptation/size_limit.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/mesh/adaptation/forest.h>

#include <cmath>

namespace emapr {
namespace {

/// A new mesh costs as much as some tens of steps. So it aims well below the tolerance, and makes room ahead of the
/// flow.
class TimeAdapter final : public Adapter {
public:
  explicit TimeAdapter(Instance& instance)
      : instance_(instance), tolerance_(instance.settings.accuracy.tolerance),
        limit_(instance.settings, instance.problem->mesh) {}

  // A jump in the initial fields, or between them and a wall, would never be resolved. So cells smaller than its layer
  // will soon need are only tried, and kept if the error falls as it does for a smooth field.
  NewMesh for_start(const Stepper& stepper) override {
    constexpr int most_meshes = 12;
    constexpr double least_gain = 2.5;
    const Timings::Section section(instance_.timings, "adaptation");
    const FieldErrors::Estimate estimate = judge(stepper);
    if (before_trial_ && estimate.error > std::max(last_error_ / least_gain, tolerance_) && !is_limited_) {
      n_first_meshes_ = most_meshes;
      return std::exchange(before_trial_, nullptr);
    }
    const bool was_trial = std::exchange(before_trial_, nullptr) != nullptr;
    last_error_ = estimate.error;
    if (estimate.error <= (n_first_meshes_ == 0 ? trigger : (1 + aim) / 2) * tolerance_ ||
        ++n_first_meshes_ > most_meshes)
      return nullptr;
    if (NewMesh next = was_trial ? nullptr : choose(stepper, estimate, {estimate.squares}, size_for_first_layers()))
      return next;
    NewMesh trial = choose(stepper, estimate, {estimate.squares}, 0);
    before_trial_ = trial ? problem().meshed_space : nullptr;
    return trial;
  }

  NewMesh for_step(const Stepper& stepper, const std::function<FieldVectors()>& means) override {
    const State& state = stepper.state();
    if (state.step < next_check_)
      return nullptr;
    const Timings::Section section(instance_.timings, "adaptation");
    const FieldErrors::Estimate estimate = judge(stepper);
    note(estimate.error, state);
    plan_check(estimate.error, state);
    const bool is_too_coarse = estimate.error > trigger * tolerance_;
    const bool may_be_too_fine = state.step >= last_choice_ + std::clamp(state.step / 4, 10, 2 * life);
    if (!(is_too_coarse && (!is_limited_ || state.step >= last_choice_ + life)) && !may_be_too_fine)
      return nullptr;

    last_choice_ = state.step;
    std::vector<ErrorPart> parts{estimate.squares};
    if (const FieldVectors mean = means(); !mean.empty())
      parts.push_back(errors_->of(mean, stepper.error_scales()).squares);
    NewMesh next = choose(stepper, estimate, std::move(parts), is_starting(state) ? size_for_first_layers() : 0);
    if (next) {
      ++record_.n_changes;
      last_error_ = aim * tolerance_;
      next_check_ = state.step + 1;
    }
    return next;
  }

  void conclude(const Stepper& stepper) override {
    note(judge(stepper).error, stepper.state());
    instance_.log.line(
        format("\nThe mesh changed %d times, and had up to %s unknowns. The estimated relative error was at most %.2g.",
               record_.n_changes, with_commas(record_.most_unknowns).c_str(), record_.error.value_or(0)));
  }

  void persist(Archive& archive) override {
    Adapter::persist(archive);
    archive.optional_number("adaptation/next check", next_check_);
    archive.optional_number("adaptation/last check", last_check_);
    archive.optional_number("adaptation/last choice", last_choice_);
    archive.optional_number("adaptation/last error", last_error_);
    archive.optional_number("adaptation/is limited", is_limited_);
  }

private:
  /// Shares of the tolerance: what a new mesh is made for, and what calls for one.
  static constexpr double aim = 0.45, trigger = 0.85;
  /// For how many steps a mesh is meant.
  static constexpr int life = 50;

  const Problem& problem() const { return *instance_.problem; }

  FieldErrors::Estimate judge(const Stepper& stepper) {
    if (std::exchange(judged_mesh_, problem().meshed_space).lock() != problem().meshed_space)
      errors_.emplace(problem());
    return errors_->of(stepper.state(), stepper.error_scales());
  }

  /// The next check comes before the error can call for a new mesh, at its present rate.
  void plan_check(double error, const State& state) {
    const int n_steps = std::max(state.step - std::exchange(last_check_, state.step), 1);
    const double rise = (error - std::exchange(last_error_, error)) / n_steps;
    const double until = rise > 0 && !is_limited_ ? (trigger * tolerance_ - error) / rise : 2 * n_steps;
    next_check_ = state.step + static_cast<int>(std::clamp(until, 1.0, std::min(2.0 * n_steps, 5.0)));
  }

  /// Keeps the record, and warns the first time that the tolerance is missed.
  void note(double error, const State& state) {
    record_.most_unknowns = std::max(record_.most_unknowns, problem().space.n_full_unknowns());
    if (is_starting(state) && !is_limited_)
      return;
    record_.error = std::max(record_.error.value_or(0), error);
    if (error <= (is_limited_ ? 1 : 2) * tolerance_ || !std::exchange(record_.has_met_tolerance, false))
      return;
    const Space& space = problem().space;
    instance_.log.warning(
        format("the tolerance %g is not met at t = %g: with %s unknowns, the estimated error is %.2g of the fields. ",
               tolerance_, state.time, with_commas(space.n_full_unknowns()).c_str(), error) +
        (is_limited_ ? limit_.explanation(space)
                     : "The flow has changed faster than the mesh. Look for a jump in the data."));
  }

  bool is_starting(const State& state) const { return state.time < instance_.settings.time.start_duration(); }

  /// Of cells that resolve what diffusion makes of a jump in the first steps. Without any, a share of the domain.
  double size_for_first_layers() const {
    double diffusivity = problem().equations.field(velocity_field).diffusivity;
    for (const Scalar& scalar : problem().scalars)
      diffusivity = std::min(diffusivity, scalar.diffusivity);
    const double thickness = std::sqrt(diffusivity * TimeSettings::n_first_steps * instance_.settings.time.step);
    return problem().space.sizes().order * std::max(thickness / 2, 5e-4 * problem().space.measures().diameter);
  }

  TrialForest forest_at(const Marking& marking, double level, const LookAhead& look_ahead, double least_size) const {
    const Space& space = problem().space;
    Vector bisections = marking.bisections(level);
    look_ahead.raise(bisections);
    for (int cell = 0; cell < space.n_cells(); ++cell) {
      const double room = least_size > 0 ? std::log2(space.volume(cell) / std::pow(least_size, space.dim())) : 1e9;
      // Far beyond the present size, the errors say little.
      bisections[cell] = std::min(
          {std::max(bisections[cell], -1.0 * space.dim()), 3.0 * space.dim(), std::max(std::floor(room), 0.0)});
    }
    return {problem().mesh, whole_bisections(bisections)};
  }

  /// Null if no other mesh is worth its cost. A positive `least_size` bounds the refinement. Sets is_limited_.
  NewMesh choose(const Stepper& stepper, const FieldErrors::Estimate& estimate, std::vector<ErrorPart> parts,
                 double least_size) {
    const Mesh& mesh = problem().mesh;
    const auto n_cells = static_cast<double>(mesh.n_global_cells);
    // Each of several fields may have the tolerance to itself.
    const auto n_fields = static_cast<double>(parts.size() * problem().equations.n_fields());
    const Marking marking(std::move(parts), {-8.0 * mesh.dim, 2.0 * mesh.dim}, mesh.comm);
    const double n_counting =
        estimate.error > 0 ? std::min(marking.present_error() / std::pow(estimate.error, 2), n_fields) : 1;
    const double wanted = n_counting * std::pow(aim * tolerance_, 2);
    double level = marking.level_for_cells(4 * n_cells + 200, marking.level_for_error(wanted));

    const LookAhead look_ahead(problem().space, stepper.state().velocity(), life * stepper.state().step_length);
    is_limited_ = false;
    for (int attempt = 0; attempt < 10; ++attempt) {
      TrialForest trial = forest_at(marking, level, look_ahead, least_size);
      const double n_new = trial.n_cells;
      const bool saves_little =
          estimate.error <= trigger * tolerance_ && stepper.state().step > 0 && n_new > 0.8 * n_cells;
      // At the least size, the error stays whatever else is refined.
      const bool gains_little = least_size > 0 && std::abs(n_new - n_cells) < 0.2 * n_cells;
      if (saves_little || gains_little || !mpi::any(trial.forest.leaves != mesh.forest->leaves, mesh.comm))
        return nullptr;
      if (NewMesh next = limit_.try_forest(problem(), std::move(trial)))
        return next;
      is_limited_ = true;
      level = marking.level_for_cells(
          0.93 * std::min(limit_.most_cells(problem().space) / n_new, 1.0) * marking.expected_cells(level), level);
    }
    return nullptr;
  }

  Instance& instance_;
  double tolerance_;
  SizeLimit limit_;
  /// They belong to one mesh.
  std::optional<FieldErrors> errors_;
  std::weak_ptr<const MeshedSpace> judged_mesh_;
  int n_first_meshes_ = 0;
  /// The mesh to go back to, while one of the first is only tried.
  NewMesh before_trial_;
  /// Steps: of the checks, and of the last search for a better mesh.
  int next_check_ = 1, last_check_ = 0, last_choice_ = 0;
  double last_error_ = 0;
  /// Whether that search was held back by the limit.
  bool is_limited_ = false;
};

} // namespace

std::unique_ptr<Adapter> make_time_adapter(Instance& instance) {
  return std::make_unique<TimeAdapter>(instance);
}

} // namespace emapr
