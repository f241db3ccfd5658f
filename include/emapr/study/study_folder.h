#pragma once

#include <emapr/simulation/simulation.h>
#include <emapr/study/study_table.h>

namespace emapr {

/// A study's output folder. It has a folder for each run in `runs`, and in the end the last run's files at the top. All
/// is collective.
class StudyFolder {
public:
  /// Touches nothing yet. It keeps references.
  StudyFolder(const Case& settings, MPI_Comm comm, Log& log, Start start)
      : settings_(settings), folder_(settings.output.directory, comm), log_(log), start_(start) {}

  std::filesystem::path path_of(int run) const { return folder_.path() / run_name(run); }

  /// The rows of the runs that are done, if the study resumes. Throws an InputError if the case has changed since, or
  /// if such runs would be lost.
  std::vector<StudyRow> earlier_rows() const;

  /// Claims it, marks it as running, and removes all results but those of so many runs.
  void open(const RunReport& report, int n_kept_runs);

  /// Marks the last row's run as done, and replaces the table.
  void record(const std::vector<StudyRow>& rows) const;
  /// Gives the top the last run's files, with further members in its summary.
  void publish(const std::vector<StudyRow>& rows, const JsonMembers& members) const;
  /// For a study that has stopped early.
  void mark(const RunReport& report) const { write_summary(folder_, report); }

private:
  static std::string run_name(int run);
  void write_table(const std::vector<StudyRow>& rows) const;
  void remove_run(int run) const;

  const Case& settings_;
  OutputFolder folder_;
  Log& log_;
  Start start_;
};

} // namespace emapr
