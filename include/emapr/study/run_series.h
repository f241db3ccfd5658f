#pragma once

#include <emapr/study/branch.h>
#include <emapr/study/study_folder.h>

namespace emapr {

/// The runs of a study, one after the other. A study that resumes asks for the same values again, and gets the rows of
/// the runs that were done. All is collective.
class RunSeries {
public:
  /// Sets up the first run, or the last that was done. Throws an InputError; writes no file. It keeps references.
  RunSeries(const Case& settings, MPI_Comm comm, Log& log, Start start);

  /// Call it before the first run.
  void open();

  /// Runs the case for a value. A steady one follows the branch from the last, and returns a fold if it meets one
  /// first.
  StudyRow go_to(double value, ModeHint hint = {});
  /// The same for a steady flow near the last, which may lie on another branch. None if there is none.
  std::optional<StudyRow> leap_to(double value, ModeHint hint);
  /// Whether the study, before it was resumed, went on from here to this value.
  bool was_next(double value) const {
    return replays() && std::abs(earlier_[rows_.size()].value - value) <= 1e-9 * std::abs(value);
  }
  /// After a fold: it goes on from the last run again.
  void turn_back() { branch_.reset(); }

  /// Whether the boundaries leave a motion or a scalar's level free.
  bool has_neutral_modes() const;
  const std::vector<StudyRow>& rows() const { return rows_; }

  /// Ends the study, with further members for its summary.
  void finish(JsonMembers members);
  /// Ends it early, and throws a RunError that says so.
  [[noreturn]] void fail(const std::string& cause);

private:
  int n_runs() const;
  Case case_of(double value, int run) const;
  Branch::Cases cases_of_next_run() const;
  /// Sets up the next run, from the case's initial conditions or from the last run's checkpoint.
  void set_up(double value);
  /// The same along the branch. Returns the row of a fold instead, if it meets one.
  std::optional<StudyRow> follow_branch(double value);
  Branch& branch();
  void set_up(Station station);
  /// Of the run that has been set up since that time.
  StudyRow run(ModeHint hint, double start);
  /// Only the first of those that differ in their numbers alone.
  void pass_on_warnings(const Log& of_run);
  /// Whether the next row is that of a run that was done, or of a fold before it.
  bool replays() const { return rows_.size() < earlier_.size(); }
  /// Prints and records it.
  StudyRow add(StudyRow row);

  const Case& settings_;
  const VariedConstant& constant_;
  MPI_Comm comm_;
  Log& log_;
  Start start_;
  StudyFolder folder_;
  std::vector<StudyRow> earlier_, rows_;
  /// The last run, or the first before it has run.
  std::unique_ptr<Simulation> simulation_;
  std::optional<Branch> branch_;
  /// The real part of the mode that was last followed or found.
  FieldVectors mode_;
  std::set<std::string> warnings_;
  double begun_ = wall_time();
};

} // namespace emapr
