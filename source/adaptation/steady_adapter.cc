#include <emapr/adaptation/adapter.h>

#include <emapr/adaptation/field_errors.h>
#include <emapr/adaptation/size_limit.h>
#include <emapr/analysis/goal_error.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/mesh/adaptation/forest.h>

#include <cmath>
#include <limits>

namespace emapr {
namespace {

/// What one round knows of its flow's error.
struct Round {
  /// The goal, or 1 for relative errors of the fields.
  double value = 1;
  std::optional<double> estimate = {};
  double of_geometry = 0;
  /// None if the estimate does not fit in the memory.
  std::vector<ErrorPart> parts = {};
  /// The error is this root of the parts' sum, but for a factor.
  int root = 1;
  double round_off = 0;
};

class SteadyAdapter final : public Adapter {
public:
  explicit SteadyAdapter(Instance& instance)
      : instance_(instance), accuracy_(instance.settings.accuracy), log_(instance.log),
        limit_(instance.settings, instance.problem->mesh) {}

  NewMesh for_solution(const Stepper& stepper, std::optional<double> goal) override {
    const Round round = goal ? judge_goal(stepper.state(), *goal) : judge_fields(stepper);
    if (!accuracy_.adapts()) {
      if (!round.estimate)
        log_.warning(
            has_room()
                ? "the goal's error cannot be estimated, since a richer element finds no steady flow near this one. "
                  "The mesh is most likely far too coarse: set 'accuracy/tolerance'."
                : "the goal's error is not estimated, since the richer flow for that would not fit in the memory. Use "
                  "more machines.");
      return nullptr;
    }
    const Space& space = instance_.problem->space;
    record_.most_unknowns = space.n_full_unknowns();
    record_.error =
        round.estimate && round.value != 0 ? std::optional(*round.estimate / std::abs(round.value)) : std::nullopt;
    record_.has_met_tolerance = round.estimate && *round.estimate <= allowed(round);
    print(round, goal.has_value());
    if (record_.has_met_tolerance)
      return nullptr;

    const Timings::Section section(instance_.timings, "adaptation");
    std::string cause = reason_to_stop(round);
    if (NewMesh next = cause.empty() ? refine(round, cause) : nullptr) {
      ++record_.n_changes;
      return next;
    }
    log_.warning(
        format("the tolerance %g is not met: with %s unknowns, %s. ", accuracy_.tolerance,
               with_commas(space.n_full_unknowns()).c_str(),
               record_.error
                   ? format("the estimated error is %.2g of the %s", *record_.error, goal ? "goal" : "fields").c_str()
                   : "the relative error cannot be estimated") +
        cause);
    return nullptr;
  }

  void persist(Archive& archive) override {
    Adapter::persist(archive);
    archive.optional_number("adaptation/last sum", last_sum_);
    archive.optional_number("adaptation/expected sum", expected_sum_);
    archive.optional_number("adaptation/is held back", is_held_back_);
  }

private:
  bool has_room() const { return estimate_fits_memory(instance_.settings, instance_.problem->mesh); }
  double allowed(const Round& round) const { return accuracy_.tolerance * std::abs(round.value); }

  Round judge_goal(const State& state, double goal) {
    goal_estimate_.reset();
    if (!has_room())
      return {goal};
    GoalError error = estimate_goal_error(instance_, {state.levels[0], state.driving_force}, goal);
    goal_estimate_ = error.estimate;
    const Mesh& mesh = instance_.problem->mesh;
    const int degree = std::min(mesh.forest->degree, mesh.shape_degree);
    // A wall's mean gap falls with the next even power of the cells' size.
    return {goal,
            error.estimate,
            error.of_geometry,
            {{std::move(error.shares.of_element), 2.0 * instance_.settings.discretization.order / mesh.dim},
             {std::move(error.shares.of_walls), (degree + 2.0 - degree % 2) / mesh.dim}},
            1,
            error.shares.round_off};
  }

  Round judge_fields(const Stepper& stepper) const {
    const Timings::Section section(instance_.timings, "error estimate");
    FieldErrors::Estimate fields = FieldErrors(*instance_.problem).of(stepper.state(), stepper.error_scales());
    return {1, fields.error, 0, {std::move(fields.squares)}, 2};
  }

  void print(const Round& round, bool has_goal) const {
    const Space& space = instance_.problem->space;
    log_.line(format("\nMesh %d has %s cells and %s unknowns: ", record_.n_changes + 1,
                     with_commas(space.mesh().n_global_cells).c_str(), with_commas(space.n_full_unknowns()).c_str()) +
              (has_goal ? "the goal is " + with_error_bar(round.value, round.estimate)
                        : format("the estimated relative error is %.2g", round.estimate.value_or(0))) +
              ".");
  }

  /// Sentences, or nothing.
  std::string reason_to_stop(const Round& round) {
    constexpr double patience_in_cells = 30;
    constexpr int most_meshes = 60;
    if (round.parts.empty())
      return "The richer flow for that would not fit in the memory. Use more machines.";
    const double estimate = round.estimate.value_or(std::numeric_limits<double>::infinity());
    if (round.of_geometry > allowed(round) / 2 && estimate < 1.5 * round.of_geometry)
      return "Most of that lies between the first mesh's walls and the geometry. Give it smaller cells on its curved "
             "walls, and start anew.";
    const auto n_cells = static_cast<double>(instance_.problem->mesh.n_global_cells);
    largest_ = std::max(largest_, std::abs(round.value) + round.estimate.value_or(0));
    const double noise = 1e3 * round.round_off;
    if (std::abs(round.value) <= noise || (std::abs(round.value) <= estimate && estimate <= 1e-3 * largest_))
      return "The goal is zero within its error bar, so it has no relative error. Add a constant of the size that "
             "matters to it.";
    if (estimate <= noise && estimate > best_estimate_ / 2 && cells_of_best_ > 0)
      return "That is round-off, so ask for less.";
    // A finer mesh may see data that the earlier ones missed.
    if (estimate < best_estimate_ / 2 || estimate > 10 * best_estimate_ || cells_of_best_ == 0) {
      best_estimate_ = estimate;
      cells_of_best_ = n_cells;
      mesh_of_best_ = record_.n_changes;
    }
    const bool has_stalled =
        record_.n_changes >= mesh_of_best_ + (n_cells > patience_in_cells * cells_of_best_ ? 4 : 8);
    if (has_stalled || ++n_meshes_ > most_meshes)
      return "Refining no longer lowers it. The goal may be zero, or infinite as is the force on a lid that slides "
             "past a corner.";
    return "";
  }

  /// By what share the next mesh is to lower the sum of the errors. Where a corner holds the last one back from what
  /// was expected, it would be a waste to run ahead elsewhere.
  double next_reduction(const Round& round, double sum) const {
    constexpr double aim = 0.5;
    const double left = round.estimate ? std::max(*round.estimate - round.of_geometry, 0.0) : std::abs(round.value);
    const double least = is_held_back_ ? std::min(sum / last_sum_, 0.5) / 2 : 0;
    return std::max(std::pow(std::clamp(aim * allowed(round) / left, 1e-3, aim), round.root), least);
  }

  /// When the error is held back, a cell that has a fair part of it lies at a corner, where it falls only like h.
  static std::vector<int> bisections_at(const Marking& marking, double level, const Round& round, double sum,
                                        double at_corners) {
    Vector bisections = marking.bisections(level);
    const Vector& errors = round.parts.front().of_cells;
    for (std::size_t cell = 0; cell < errors.size(); ++cell)
      if (errors[cell] > 0.02 * sum)
        bisections[cell] = std::max(bisections[cell], at_corners);
    return whole_bisections(bisections);
  }

  /// Null, with the cause in sentences, if there is no finer mesh. Under a limit, one that would grow only a little is
  /// not worth a solve.
  NewMesh refine(const Round& round, std::string& cause) {
    const Problem& problem = *instance_.problem;
    const auto n_cells = static_cast<double>(problem.mesh.n_global_cells);
    const Marking marking(round.parts, {0, 2.0 * problem.mesh.dim}, problem.mesh.comm);
    const double sum = marking.present_error();
    is_held_back_ = expected_sum_ > 0 && sum > (is_held_back_ ? 1.3 : 3) * expected_sum_;
    const double reduction = next_reduction(round, sum);
    // Far from the tolerance, a coarse mesh knows too little of where the cells belong.
    const double most_added = 3 * n_cells + 200;
    double level = marking.level_for_cells(n_cells + most_added * 2 / 3, marking.level_for_error(reduction * sum));
    const double at_corners = is_held_back_ ? problem.mesh.dim * std::min(-std::log2(reduction) / round.root, 2.0) : 0;

    // Keeping the mesh conforming adds more cells than the marking expects.
    const double room = limit_.most_cells(problem.space) - n_cells;
    bool is_limited = false;
    for (int attempt = 0; attempt < 10 && (!is_limited || room > 0.1 * n_cells); ++attempt) {
      TrialForest trial(problem.mesh, bisections_at(marking, level, round, sum, is_limited ? 0 : at_corners));
      const double added = trial.n_cells - n_cells;
      if (added == 0)
        break;
      if (added <= most_added || attempt > 1) {
        if (NewMesh next = limit_.try_forest(problem, std::move(trial))) {
          last_sum_ = sum;
          expected_sum_ = marking.expected_error(level);
          return next;
        }
        is_limited = true;
      }
      const double share = 0.9 * std::min(std::min(room, most_added) / added, 1.0);
      level =
          marking.level_for_cells(n_cells + std::max(share, 0.0) * (marking.expected_cells(level) - n_cells), level);
    }
    cause = is_limited
                ? limit_.explanation(problem.space)
                : "The cells where it arises cannot be made smaller. Look for a point at which the goal is singular.";
    return nullptr;
  }

  Instance& instance_;
  const AccuracySettings& accuracy_;
  Log& log_;
  SizeLimit limit_;
  /// Since this start: the most that the goal could have been, and the last estimate that was a clear gain.
  double largest_ = 0, best_estimate_ = 0, cells_of_best_ = 0;
  int mesh_of_best_ = 0, n_meshes_ = 0;
  /// Of the errors: on the last mesh, and as it was expected on this one.
  double last_sum_ = 0, expected_sum_ = 0;
  bool is_held_back_ = false;
};

} // namespace

std::unique_ptr<Adapter> make_steady_adapter(Instance& instance) {
  return std::make_unique<SteadyAdapter>(instance);
}

} // namespace emapr
