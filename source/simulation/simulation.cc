#include <emapr/analysis/goal.h>
#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/stored_flow.h>
#include <emapr/output/earlier_run.h>
#include <emapr/output/matrix_files.h>
#include <emapr/output/warnings.h>
#include <emapr/simulation/simulation.h>
#include <emapr/space/transfer.h>

namespace emapr {

void spare_folder(const OutputFolder& folder, Start start, Log& log) {
  if (start == Start::refuse_checkpoints && !checkpoint_steps(folder.path(), folder.comm()).empty())
    throw InputError("the output folder '" + folder.path().string() +
                     "' holds a checkpoint. Continue from it with --resume, discard it with --overwrite, or "
                     "name another folder with --output.");
  if (!is_folder_of_a_run(folder)) {
    folder.spare_results(start == Start::overwrite, log);
    folder.spare_notes(log);
  }
}

Simulation::Simulation(std::shared_ptr<Instance> instance, Start start)
    : instance_(std::move(instance)), settings_(instance_->settings), start_(start), log_(instance_->log),
      timings_(instance_->timings), problem_(instance_->problem), state_(*problem_),
      folder_(settings_.output.directory, problem_->mesh.comm),
      results_({settings_, problem_->space, problem_->boundary}, folder_, timings_),
      checkpoints_(settings_, problem_->mesh, std::exchange(instance_->mesh_report.copy, {}), folder_, log_, timings_),
      stepper_(make_stepper(settings_, state_, log_, timings_)), adapter_(make_adapter(*instance_)) {
  if (std::error_code ignored;
      !folder_.is_none() &&
      std::filesystem::equivalent(settings_.mesh.file, folder_.path() / OutputFolder::adapted_mesh, ignored))
    settings_.mesh.origin.refuse("this mesh is a result in the output folder, which the run would remove. Copy it "
                                 "elsewhere, or name another folder with --output.");
  prepare_stepper(log_);
  if (!settings_.accuracy.goal.empty())
    static_cast<void>(Goal(settings_, empty_row(*problem_, results_.statistics())));
  print_header(log_, settings_, *problem_, instance_->mesh_report);
  warn_of_case(log_, settings_, problem_->mesh, problem_->boundary);
}

void Simulation::prepare_stepper(Log& log) {
  problem_->reactions.watch(results_.watched_cells());
  StoredStart initial{settings_.initial, {}};
  if (starts_from_other_run()) {
    const Timings::Section section(timings_, "checkpoints");
    initial = stored_start(settings_, problem_->space, log);
  }
  stepper_->use(*problem_);
  stepper_->prepare(initial.conditions, std::move(initial.unknowns));
}

Simulation::NextProblem Simulation::next_problem(const std::shared_ptr<const MeshedSpace>& mesh) {
  log_.hold_warnings();
  auto problem = std::make_unique<Problem>(settings_, mesh, log_, timings_);
  Statistics statistics = results_.statistics().made_for({settings_, problem->space, problem->boundary});
  problem->reactions.watch(statistics.watched_cells());
  return {std::move(problem), std::move(statistics)};
}

void Simulation::start_stepper() {
  stepper_->start();
  const double start = wall_time();
  while (const Adapter::NewMesh mesh = adapter_->for_start(*stepper_)) {
    const Timings::Section section(timings_, "adaptation");
    NextProblem next = next_problem(mesh);
    results_.use(next.setup(settings_), std::move(next.statistics));
    stepper_->use(*next.problem);
    problem_ = std::move(next.problem);
    prepare_stepper(instance_->quiet_log);
    stepper_->start();
    log_.drop_warnings();
  }
  adapter_->count_seconds(wall_time() - start);
}

void Simulation::change_mesh(const Adapter::NewMesh& mesh) {
  const Timings::Section section(timings_, "adaptation");
  problem_->solver.release();
  NextProblem next = next_problem(mesh);
  const Transfer transfer(problem_->space, next.problem->space);
  stepper_->move_to(*next.problem, transfer);
  results_.use(next.setup(settings_), std::move(next.statistics), transfer, state_);
  problem_ = std::move(next.problem);
  hint_.start.clear();
  has_stepped_ = false;
  log_.drop_warnings();
}

// It goes the way of a resumed run, with the checkpoint in memory.
void Simulation::change_case(Case changed) {
  const Timings::Section section(timings_, "changes of constants");
  const auto persist = [&](Archive& archive) {
    stepper_->persist(archive);
    adapter_->persist(archive);
    results_.persist_averages(archive, state_);
  };
  Archive saved(space());
  persist(saved);
  problem_->solver.release();
  // The present problem refers into the lists of its case, which a swap leaves in their places.
  std::swap(instance_->settings, changed);
  std::optional<NextProblem> next;
  try {
    next = next_problem(problem_->meshed_space);
    stepper_->use(*next->problem);
  } catch (const SharedError&) {
    std::swap(instance_->settings, changed);
    log_.drop_warnings();
    throw;
  }
  results_.use(next->setup(settings_), std::move(next->statistics));
  problem_ = std::move(next->problem);
  adapter_ = make_adapter(*instance_);
  Archive restored(space(), std::move(saved).release());
  persist(restored);
  stepper_->reopen();
  has_stepped_ = false;
  log_.release_warnings();
  // A steady flow is that of the last case alone.
  if (settings_.time.is_steady())
    folder_.replace(folder_.own_name(OutputFolder::parameters), settings_.values_in_force);
}

const BlockOperator* Simulation::last_system() {
  const bool is_analysed = stepper_->is_finished() && asks_for_findings(settings_);
  return has_stepped_ && !is_analysed ? &problem_->solver.last_jacobian() : nullptr;
}

bool Simulation::adapt(const std::function<Adapter::NewMesh()>& choose) {
  const double start = wall_time();
  const Adapter::NewMesh mesh = choose();
  if (mesh)
    change_mesh(mesh);
  adapter_->count_seconds(wall_time() - start);
  return mesh != nullptr;
}

// Once a run has a checkpoint of its own, the other run's may be gone.
bool Simulation::starts_from_other_run() const {
  return !settings_.initial.checkpoint.empty() &&
         (start_ != Start::resume || checkpoint_steps(folder_.path(), folder_.comm()).empty());
}

bool Simulation::validate() {
  if (start_ != Start::resume || !checkpoints_.restore(*stepper_, *adapter_, results_))
    return false;
  log_.line(format("It would resume after step %d, t = %g.", state().step, state().time));
  warn_of_changes();
  return true;
}

void Simulation::warn_of_changes() {
  for (const std::string& warning : checkpoints_.changes().warnings)
    log_.warning(warning);
}

// Were the run killed from here on, its summary must not say that it is done, and must still show whose folder this is.
void Simulation::mark_as_running() {
  try {
    write_summary(folder_, report(RunStatus::running));
  } catch (const RunError&) {
    // Removing the earlier results may make room on a full disk.
    folder_.remove(OutputFolder::summary);
  }
}

bool Simulation::prepare_to_resume() {
  const State& state = stepper_->state();
  const CaseChanges& changes = checkpoints_.changes();
  warn_of_changes();
  const bool lacks_findings = stepper_->is_finished() && asks_for_findings(settings_) && !checkpoints_.had_findings();
  if (settings_.time.is_steady() && (changes.may_alter_results || lacks_findings)) {
    if (stepper_->is_finished()) {
      log_.line(changes.may_alter_results
                    ? "The steady flow may be that of another case, so the search goes on from it."
                    : "The steady flow has not been analysed, so the search goes on from it.");
      results_.keep_last_rows(state);
    }
    stepper_->reopen();
  }
  if (stepper_->is_finished() && !changes.warnings.empty())
    log_.warning("the run has reached its end, so its results are those of the case before these changes. --overwrite "
                 "runs the new case from the start.");
  if (stepper_->is_finished() && (steps_when_done(folder_) == state.step || state.time > settings_.time.end)) {
    log_.line(format("The run is done: its checkpoint is that of step %d, t = %g.%s", state.step, state.time,
                     settings_.time.is_steady() ? "" : " A later 'time/end' extends it."));
    return false;
  }
  log_.line(format("Resuming after step %d, t = %g.", state.step, state.time));
  if (!is_folder_of_a_run(folder_))
    folder_.spare_notes(log_);
  mark_as_running();
  checkpoints_.remove_damaged();
  results_.rewind(state, log_);
  return true;
}

bool Simulation::prepare_folder() {
  if (folder_.is_none())
    return true;
  folder_.claim(log_);
  if (start_ == Start::resume && checkpoints_.restore(*stepper_, *adapter_, results_))
    return prepare_to_resume();
  if (start_ == Start::resume && steps_when_done(folder_))
    throw InputError("the output folder '" + folder_.path().string() +
                     "' holds a finished run that has no checkpoint to resume from. Replace it with "
                     "--overwrite, or name another folder with --output.");
  spare_folder(folder_, start_, log_);
  mark_as_running();
  folder_.clear();
  return true;
}

void Simulation::analyse_flow() {
  try {
    const Row row = results_.statistics().row(state());
    const std::optional<double> goal =
        settings_.accuracy.goal.empty() ? std::nullopt : std::optional(Goal(settings_, row).value(row));
    const auto finer_mesh = [&] {
      Adapter::NewMesh mesh = adapter_->for_solution(*stepper_, goal);
      if (mesh)
        results_.write_row(state());
      return mesh;
    };
    if (adapt(finer_mesh))
      return;
    log_.release_warnings();
    results_.report(analyse(*instance_, state(), row, hint_, adapter_->goal_estimate()), *problem_);
  } catch (const SharedError&) {
    if (is_interrupted(folder_.comm()) || checkpoints_.is_due(*stepper_))
      checkpoints_.write(*stepper_, *adapter_, results_);
    results_.finish(state());
    throw;
  }
}

// A checkpoint comes before the output that only the last state has, which an unbroken run would not write.
bool Simulation::settle() {
  // An analysis changes the matrices, so they come first.
  if (settings_.output.matrices && !folder_.is_none() && stepper_->is_finished() && has_stepped_)
    write_matrices(problem_->solver.last_jacobian(), folder_);
  if (stepper_->is_finished() && asks_for_findings(settings_))
    analyse_flow();
  if (stepper_->is_finished() && has_stepped_)
    adapter_->conclude(*stepper_);
  const bool must_stop = is_interrupted(folder_.comm()) || is_asked_to_stop_;
  if (must_stop || checkpoints_.is_due(*stepper_))
    checkpoints_.write(*stepper_, *adapter_, results_);
  log_.check_file();
  if (stepper_->is_finished())
    results_.finish(state());
  else if (must_stop)
    results_.write_row(state());
  return !stepper_->is_finished() && !must_stop;
}

void Simulation::end(RunStatus status, const std::string& cause) {
  log_.release_warnings();
  RunReport report = this->report(status);
  const bool is_error = status == RunStatus::failed || (status == RunStatus::interrupted && !is_asked_to_stop_);
  if (status != RunStatus::done) {
    report.message = format("%s: the run stopped after step %d, t = %g: %s", settings_.file.c_str(), state().step,
                            state().time, cause.c_str());
    if (!folder_.is_none())
      report.message += "\nThe results so far are in '" + folder_.path().string() + "'.";
    if (checkpoints_.step())
      report.message += format(" --resume continues after step %d.", *checkpoints_.step());
    log_.file_only((is_error ? "Error: " : "") + report.message);
  }
  print_timings(log_, report);
  try {
    write_summary(folder_, report);
  } catch (const RunError&) {
    // On a full disk, the first failure is the one to tell.
    if (!is_error)
      throw;
  }
  if (is_error)
    throw RunError(report.message);
}

void Simulation::proceed(const std::function<void()>& work) {
  is_running_ = false;
  try {
    work();
    is_running_ = settle();
  } catch (const SharedError& error) {
    return end(stepper_->is_finished() && is_interrupted(folder_.comm()) ? RunStatus::interrupted : RunStatus::failed,
               error.what());
  }
  if (!is_running_)
    end(stepper_->is_finished() ? RunStatus::done : RunStatus::interrupted, "it was interrupted.");
}

void Simulation::begin() {
  if (!prepare_folder())
    return;
  folder_.remove_drafts();
  log_.copy_to(folder_.is_none() ? "" : folder_.path() / folder_.own_name(OutputFolder::log));
  if (settings_.mesh.bytes)
    folder_.replace(ProgramData::mesh_word, *settings_.mesh.bytes);
  folder_.replace(folder_.own_name(OutputFolder::parameters), settings_.values_in_force);
  write_summary(folder_, report(RunStatus::running));
  progress_.emplace(log_, settings_, *stepper_);
  proceed([&] {
    if (!checkpoints_.step()) {
      start_stepper();
      results_.record(state());
    }
  });
}

void Simulation::advance(const Schedule& schedule) {
  proceed([&] {
    try {
      adapt([&] { return adapter_->for_step(*stepper_, [&] { return results_.mean_fields(); }); });
      // What is wrong with a steady flow matters only if its mesh is the last.
      if (settings_.accuracy.adapts() && settings_.time.is_steady())
        log_.hold_warnings();
      stepper_->advance(schedule);
    } catch (const SharedError&) {
      results_.write_row(state());
      throw;
    }
    progress_->after_step(*stepper_);
    results_.record(state());
    has_stepped_ = true;
  });
}

void Simulation::stop() {
  proceed([&] { is_asked_to_stop_ = true; });
}

void Simulation::run() {
  begin();
  while (is_running_)
    advance(results_.schedule());
}

} // namespace emapr
