#pragma once

#include <emapr/analysis/findings.h>
#include <emapr/base/timer.h>
#include <emapr/output/field_files.h>
#include <emapr/output/line_files.h>
#include <emapr/statistics/profiles.h>
#include <emapr/statistics/statistics.h>
#include <emapr/statistics/time_averages.h>
#include <emapr/time/schedule.h>

namespace emapr {

struct Checkpoint;

/// All that a run writes about its flow, and when.
class Results {
public:
  /// Throws an InputError if the case asks for what the mesh does not have. The folder need not be open yet.
  Results(const StatisticSetup& setup, const OutputFolder& folder, Timings& timings);

  /// When it will write, and so which steps must find their pressure.
  Schedule schedule() const;
  Statistics& statistics() { return statistics_; }
  std::vector<int> watched_cells() const { return statistics_.watched_cells(); }

  /// Collective. From now on it reads the state in another space, to which that has been moved. The statistics are its
  /// own, made for that setup.
  void use(const StatisticSetup& setup, Statistics statistics, const Transfer& transfer, const State& state);
  /// The same, but the averages begin anew unless they are restored.
  void use(const StatisticSetup& setup, Statistics statistics);
  /// The velocity and the scalars, as [cell][node], of the averages so far. None if there are none.
  FieldVectors mean_fields() const;

  /// It is to be told each row of statistics.csv, even without a folder.
  void on_row(std::function<void(const Row&)> listener) { on_row_ = std::move(listener); }

  /// Call it with every state, in order. It writes what is due.
  void record(const State& state);
  /// Writes what the last state has, beyond that.
  void finish(const State& state);
  /// Keeps what has been found of a steady flow, and writes its modes.
  void report(Findings findings, const Problem& problem);
  /// Null unless there has been that call.
  const Findings* findings() const { return findings_ ? &*findings_ : nullptr; }
  /// For a run that stops early: the state's row, unless it has one.
  void write_row(const State& state);

  /// Before anything is restored: takes out the forces of other boundaries than the case's, and a pressure that is
  /// unknown at a new probe.
  void drop_unfit_reactions(Checkpoint& checkpoint) const;
  /// `state` is the one recorded last. Throws an InputError if the case's averages cannot continue the checkpoint's.
  void persist(Archive& archive, const State& state);
  /// The same for the averages alone.
  void persist_averages(Archive& archive, const State& state);
  /// Before `rewind`: the rows that `finish` wrote for the restored state are to stay.
  void keep_last_rows(const State& state);
  /// After restoring: takes out of the folder what was written after the checkpoint, and fits the tables to the case.
  void rewind(const State& state, Log& log);
  /// Waits until the rows, and the field files after a step, are on the disk.
  void flush(int flushed_step) const;

private:
  /// With the probes by their numbers in this folder.
  Row numbered_row(const State& state);
  /// Any row of this run, for the sake of its columns.
  const Row& model_row(const State& state);
  void write_fields(const State& state);

  std::optional<StatisticSetup> setup_;
  const OutputFolder& folder_;
  Timings& timings_;
  Statistics statistics_;
  TableFile table_{OutputFolder::statistics};
  SiteNumbers probes_;
  LineFiles lines_;
  std::unique_ptr<TimeAverages> averages_;
  std::optional<Profiles> profiles_;
  FieldSeries solution_, walls_;
  std::optional<Findings> findings_;
  std::function<void(const Row&)> on_row_;
  Row model_;
  int step_of_row_ = -1;
  int step_of_fields_ = -1;
};

} // namespace emapr
