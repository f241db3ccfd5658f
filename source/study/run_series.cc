#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/text.h>
#include <emapr/input/read_case.h>
#include <emapr/output/earlier_run.h>
#include <emapr/output/escape.h>
#include <emapr/study/run_series.h>

namespace emapr {
namespace {

constexpr const char* only_additions =
    "Values can only be added at the end. Undo that change, or start anew with --overwrite.";

Row findings_entries(const Findings& findings) {
  Row row;
  const Spectrum& spectrum = findings.spectrum;
  for (std::size_t m = 0; m < spectrum.modes.size(); ++m) {
    const std::string suffix = mode_suffix(m);
    row.push_back({"growth_rate" + suffix, spectrum.modes[m].eigenvalue.real()});
    row.push_back({"angular_frequency" + suffix, spectrum.modes[m].eigenvalue.imag()});
  }
  if (!spectrum.modes.empty())
    row.push_back({"#typical rate", spectrum.rates.typical});
  if (spectrum.followed) {
    row.push_back({"#followed growth rate", spectrum.followed->real()});
    row.push_back({"#followed frequency", spectrum.followed->imag()});
  }
  if (findings.goal)
    row.push_back({"goal", findings.goal});
  if (findings.estimate)
    row.push_back({"goal_estimate", findings.estimate});
  for (const auto& [name, value] : findings.derivatives)
    row.push_back({"derivative_" + name, value});
  return row;
}

Row run_entries(Simulation& simulation, double seconds) {
  const Space& space = simulation.space();
  const TimeSettings& time = simulation.settings().time;
  const auto n_cells = static_cast<double>(space.mesh().n_global_cells);
  const Findings* findings = simulation.results().findings();
  Row row = findings != nullptr ? findings_entries(*findings) : Row();
  row.insert(row.end(), {{"cells", n_cells},
                         {"#cell size", std::pow(n_cells, -1.0 / space.dim())},
                         {"order", space.sizes().order},
                         {"unknowns", space.n_full_unknowns()},
                         {"seconds", seconds}});
  if (!time.is_steady())
    row.push_back({"time_step", time.step});
  for (Entry& entry : simulation.results().statistics().row(simulation.state()))
    if (find_entry(row, entry.column) == nullptr)
      row.push_back(std::move(entry));
  return row;
}

std::string without_numbers(std::string warning) {
  warning.erase(std::remove_if(warning.begin(), warning.end(), [](char c) { return c >= '+' && c <= '9'; }),
                warning.end());
  return warning;
}

Row fold_entries(const Station& fold) {
  Problem& problem = *fold.instance->problem;
  Row row = Statistics({fold.instance->settings, problem.space, problem.boundary})
                .row(SteadyEquations(problem, fold.point).state(PressureNeed::everywhere));
  for (Entry& entry : row)
    if (entry.column == "step" || entry.column == "iterations")
      entry.value.reset();
  return row;
}

} // namespace

RunSeries::RunSeries(const Case& settings, MPI_Comm comm, Log& log, Start start)
    : settings_(settings), constant_(settings.study.constant.value()), comm_(comm), log_(log), start_(start),
      folder_(settings, comm, log, start), earlier_(folder_.earlier_rows()) {
  // A value that the case refuses is reported before any run.
  for (const double value : settings.study.values)
    case_of(value, 1);
  if (earlier_.empty()) {
    set_up(settings.study.values[0]);
    return;
  }
  const StudyRow& last = earlier_.back();
  simulation_ = std::make_unique<Simulation>(
      std::make_shared<Instance>(case_of(last.value, last.run), comm, nullptr, true), Start::resume);
  if (!simulation_->validate())
    throw InputError("the run in '" + folder_.path_of(last.run).string() +
                     "' has lost its checkpoint, so the study cannot go on from it. Discard it with --overwrite.");
  log.line(format("Resuming the study of %s after run %d.", constant_.name.c_str(), last.run));
}

int RunSeries::n_runs() const {
  return static_cast<int>(std::count_if(rows_.begin(), rows_.end(), std::not_fn(std::mem_fn(&StudyRow::is_fold))));
}

// Each run's parameters.prm is a case of its own. Its checkpoint shows a resumed study whether the mesh has changed.
Case RunSeries::case_of(double value, int run) const {
  std::vector<std::string> changes{"study/vary=", "study/values=", "study/find=off", "checkpoint/at end=true"};
  if (settings_.study.finds_onset && settings_.stability.n_modes == 0)
    changes.emplace_back("stability/modes=1");
  Case result = with_constant(settings_, constant_, value, comm_, changes, folder_.path_of(run));
  // Only the first steady run starts from the initial conditions.
  if (run > 1 && settings_.time.is_steady()) {
    result.given_keys.erase("initial conditions/velocity");
    for (const Field& scalar : result.initial.scalars)
      result.given_keys.erase(scalar.origin.key);
    result.initial = {result.initial.velocity, Projection::l2, {}, result.initial.scalars};
  }
  return result;
}

Branch::Cases RunSeries::cases_of_next_run() const {
  return [this](double value) { return case_of(value, n_runs() + 1); };
}

void RunSeries::open() {
  folder_.open(simulation_->report(RunStatus::running), earlier_.empty() ? 0 : earlier_.back().run);
  catch_interrupts();
}

bool RunSeries::has_neutral_modes() const {
  const Problem& problem = *simulation_->instance()->problem;
  return problem.boundary.may_drift() ||
         std::any_of(problem.scalars.begin(), problem.scalars.end(),
                     [](const Scalar& scalar) { return !scalar.boundary.fixes_level() && !scalar.regulates_itself(); });
}

void RunSeries::set_up(double value) {
  const int run = n_runs() + 1;
  Case own = case_of(value, run);
  if (run > 1 && settings_.time.is_steady())
    own.initial.checkpoint = folder_.path_of(run - 1);
  // A kill may have come between the end of a run and its record.
  const bool resumes = start_ == Start::resume && !steps_when_done({own.output.directory, comm_});
  if (simulation_)
    simulation_->instance()->problem->solver.release();
  auto instance =
      simulation_ && !constant_.changes_mesh() && !(settings_.accuracy.adapts() && !settings_.time.is_steady())
          ? std::make_shared<Instance>(std::move(own), *simulation_->instance(), constant_)
          : std::make_shared<Instance>(std::move(own), comm_, nullptr, resumes);
  // A mode is in the layout of its own space.
  if (simulation_ && instance->problem->meshed_space != simulation_->instance()->problem->meshed_space)
    mode_.clear();
  // The others are short, or take a few iterations each.
  if (run == 1 || !settings_.time.is_steady() || constant_.changes_unknowns()) {
    log_.line(format("%sRun %d, with %s = %.10g:", run > 1 ? "\n" : "", run, constant_.name.c_str(), value));
    instance->log.show_on(log_.screen());
  }
  simulation_ = std::make_unique<Simulation>(std::move(instance), resumes ? Start::resume : Start::overwrite);
}

Branch& RunSeries::branch() {
  const State& state = simulation_->state();
  if (!branch_) {
    const double last = simulation_->settings().constants.at(constant_.name);
    branch_.emplace(constant_, Station{simulation_->instance(), last, {state.levels[0], state.driving_force}});
  }
  return *branch_;
}

void RunSeries::set_up(Station station) {
  simulation_ = std::make_unique<Simulation>(station.instance, Start::overwrite);
  simulation_->start_from(std::move(station.point));
}

std::optional<StudyRow> RunSeries::follow_branch(double value) {
  std::optional<Branch::Arrival> arrival = branch().go_to(value, cases_of_next_run());
  if (!arrival) {
    log_.warning(
        format("the study has lost its branch on the way to %s = %g. That run starts from the last one's flow, "
               "and may end on another branch.",
               constant_.name.c_str(), value));
    branch_.reset();
    set_up(value);
  } else if (arrival->is_fold) {
    return StudyRow{0, arrival->station.value, fold_entries(arrival->station)};
  } else {
    set_up(std::move(arrival->station));
  }
  return std::nullopt;
}

void RunSeries::pass_on_warnings(const Log& of_run) {
  for (const std::string& warning : of_run.warnings()) {
    if (!warnings_.insert(without_numbers(warning)).second)
      continue;
    const std::string text = format("in run %d, %s", n_runs() + 1, warning.c_str());
    if (of_run.screen() != nullptr)
      log_.file_only("Warning: " + text);
    else
      log_.warning(text);
  }
}

StudyRow RunSeries::run(ModeHint hint, double start) {
  if (hint.frequency)
    hint.start = mode_;
  simulation_->set_hint(std::move(hint));
  const std::int64_t n_cells = simulation_->space().mesh().n_global_cells;
  simulation_->run();
  // The branch goes on from the refined flow.
  if (simulation_->space().mesh().n_global_cells != n_cells) {
    branch_.reset();
    mode_.clear();
  }

  pass_on_warnings(simulation_->instance()->log);
  if (const Findings* findings = simulation_->results().findings();
      findings != nullptr && !findings->spectrum.modes.empty())
    mode_ = findings->spectrum.modes[0].fields[0];
  return {n_runs() + 1, simulation_->settings().constants.at(constant_.name),
          run_entries(*simulation_, wall_time() - start)};
}

StudyRow RunSeries::add(StudyRow row) {
  std::string text = (row.is_fold() ? std::string("  fold    ") : format("  run %-4d", row.run)) +
                     format("%s = %-14.10g", constant_.name.c_str(), row.value);
  for (const char* column : {"growth_rate", "angular_frequency", "goal"})
    if (const std::optional<double> number = row[column])
      text += format(" %s %-14.8g", column, *number);
  log_.line((rows_.empty() ? "\n" : "") + text + (row.is_fold() ? "" : format(" %.3g s", row["seconds"].value_or(0))));
  const bool is_new = !replays() && !row.is_fold();
  rows_.push_back(std::move(row));
  if (is_new)
    folder_.record(rows_);
  return rows_.back();
}

StudyRow RunSeries::go_to(double value, ModeHint hint) {
  if (replays()) {
    const StudyRow& row = earlier_[rows_.size()];
    if (!row.is_fold() && !was_next(value))
      throw RunError(format("run %d had %s = %.10g, and 'study/values' now gives it %.10g. %s", row.run,
                            constant_.name.c_str(), row.value, value, only_additions));
    return add(row);
  }
  const double start = wall_time();
  if (rows_.empty())
    return add(run(std::move(hint), start));
  if (!settings_.time.is_steady() || constant_.changes_unknowns() || rows_.back().value == value) {
    branch_.reset();
    set_up(value);
  } else if (std::optional<StudyRow> fold = follow_branch(value)) {
    return add(std::move(*fold));
  }
  return add(run(std::move(hint), start));
}

std::optional<StudyRow> RunSeries::leap_to(double value, ModeHint hint) {
  if (replays())
    return was_next(value) ? std::optional(add(earlier_[rows_.size()])) : std::nullopt;
  const double start = wall_time();
  std::optional<Station> station = branch().leap_to(value, cases_of_next_run());
  if (!station)
    return std::nullopt;
  set_up(std::move(*station));
  return add(run(std::move(hint), start));
}

void RunSeries::finish(JsonMembers members) {
  if (replays())
    throw RunError(format("'study/values' no longer reaches run %d. %s", n_runs() + 1, only_additions));
  std::vector<std::string> folds;
  for (const StudyRow& row : rows_)
    if (row.is_fold())
      folds.push_back(exact_text(row.value));
  members.emplace_back("study", json_object({{"constant", json_string(constant_.name)},
                                             {"runs", std::to_string(n_runs())},
                                             {"folds", '[' + join(folds, ", ") + ']'},
                                             {"seconds", format("%.6g", wall_time() - begun_)}},
                                            1));
  // The top has the files of a run, so a last fold is left out.
  while (rows_.back().is_fold())
    rows_.pop_back();
  folder_.publish(rows_, members);
  log_.line(format("The study is done after %d runs. Its table is '%s'.", n_runs(),
                   (settings_.output.directory / OutputFolder::study).c_str()));
}

void RunSeries::fail(const std::string& cause) {
  RunReport report = simulation_->report(is_interrupted(comm_) ? RunStatus::interrupted : RunStatus::failed);
  report.findings = nullptr;
  report.message = format(
      "%s: the study stopped after %d run%s: %s\nIts results so far are in '%s'. --resume continues it.",
      settings_.file.c_str(), n_runs(), n_runs() == 1 ? "" : "s", cause.c_str(), settings_.output.directory.c_str());
  log_.file_only("Error: " + report.message);
  try {
    folder_.mark(report);
  } catch (const RunError& error) {
    // On a full disk, the first failure is the one to tell.
    log_.file_only(error.what());
  }
  throw RunError(report.message);
}

} // namespace emapr
