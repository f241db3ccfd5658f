#pragma once

#include <emapr/output/checkpoints.h>
#include <emapr/output/screen.h>
#include <emapr/output/summary.h>
#include <emapr/time/stepper.h>

namespace emapr {

/// What a run does with the checkpoints in its folder.
enum class Start { refuse_checkpoints, resume, overwrite };

/// Makes a folder that is not yet emapr's fit for a run that begins anew, and refuses one whose checkpoints would be
/// lost.
void spare_folder(const OutputFolder& folder, Start start, Log& log);

/// One run: a Stepper takes a State through a Problem, and Results write what it finds.
class Simulation {
public:
  /// Checks the case against its mesh and prints the header. Throws an InputError; writes no file.
  Simulation(Case settings, MPI_Comm comm, Log& log, Start start)
      : Simulation(std::make_shared<Instance>(std::move(settings), comm, &log, start == Start::resume), start) {}
  /// The same for a case that has its problem already.
  Simulation(std::shared_ptr<Instance> instance, Start start);

  /// Before `begin`: a steady search is to start from this point, and the search for modes is to take this hint.
  void start_from(SteadyPoint point) { stepper_->prepare(std::move(point)); }
  void set_hint(ModeHint hint) { hint_ = std::move(hint); }

  /// Takes up the checkpoint that resuming would, or throws its InputError, and writes no file. False if there is none.
  bool validate();
  /// Throws an InputError only if it may not use the output folder, and a RunError if it does not reach the end.
  void run();

  // The parts of `run`. A RunError ends the run.

  void begin();
  void advance(const Schedule& schedule);
  bool is_running() const { return is_running_; }
  /// As a signal does, but it is no error.
  void stop();
  /// After its end: lets other runs into its folder.
  void release_folder() {
    EMAPR_ASSERT(!is_running_);
    log_.copy_to({});
    folder_.release();
  }

  /// Collective. Between two steps: goes on with a new problem on this mesh, which has the same roots.
  void change_mesh(const Adapter::NewMesh& mesh);

  /// Collective. Between two steps: goes on with a case that has other data and properties, but the same mesh, fields
  /// and output. If it throws an InputError, all stays as it was.
  void change_case(Case changed);

  /// That of the last step. Null before a step on this problem, and after an analysis, which changes it.
  const BlockOperator* last_system();

  const std::shared_ptr<Instance>& instance() const { return instance_; }
  RunReport report(RunStatus status) const {
    return {space(), *stepper_, timings_, status, "", results_.findings(), &adapter_->record()};
  }
  const Case& settings() const { return settings_; }
  const Space& space() const { return problem_->space; }
  const State& state() const { return state_; }
  /// Add to its statistics before `begin`.
  Results& results() { return results_; }

private:
  /// A problem that is about to replace the present one, and its statistics.
  struct NextProblem {
    StatisticSetup setup(const Case& settings) const { return {settings, problem->space, problem->boundary}; }

    std::unique_ptr<Problem> problem;
    Statistics statistics;
  };
  /// Either may refuse the case, before anything has moved. Their warnings would only repeat those of the first
  /// problem, so the log holds them.
  NextProblem next_problem(const std::shared_ptr<const MeshedSpace>& mesh);

  bool starts_from_other_run() const;
  /// Hands the stepper the present problem, and the initial conditions on it.
  void prepare_stepper(Log& log);
  /// Makes the state of step 0, on a mesh that suits it.
  void start_stepper();
  /// Changes to the chosen mesh, if there is one, and tells whether there is.
  bool adapt(const std::function<Adapter::NewMesh()>& choose);
  /// Returns false if there is nothing left to do.
  bool prepare_folder();
  bool prepare_to_resume();
  void warn_of_changes();
  /// Call it before the results change.
  void mark_as_running();
  /// Does the work, and all that is due before the next step.
  void proceed(const std::function<void()>& work);
  /// Returns false if no step follows.
  bool settle();
  /// Of a steady flow, unless the search goes on on a finer mesh. If it fails, the flow itself is still written.
  void analyse_flow();
  void end(RunStatus status, const std::string& cause);

  std::shared_ptr<Instance> instance_;
  const Case& settings_;
  Start start_;
  Log& log_;
  Timings& timings_;
  std::unique_ptr<Problem>& problem_;
  State state_;
  OutputFolder folder_;
  Results results_;
  Checkpoints checkpoints_;
  std::unique_ptr<Stepper> stepper_;
  std::unique_ptr<Adapter> adapter_;
  std::optional<Progress> progress_;
  ModeHint hint_;
  bool is_running_ = false;
  /// Since this start, so that the solver has a matrix.
  bool has_stepped_ = false;
  bool is_asked_to_stop_ = false;
};

} // namespace emapr
