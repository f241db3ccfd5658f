#pragma once

#include <emapr/adaptation/adapter.h>
#include <emapr/checkpoint/listing.h>
#include <emapr/output/case_record.h>
#include <emapr/output/results.h>
#include <emapr/time/stepper.h>

namespace emapr {

/// When a run writes its checkpoints, and which it keeps: the newest and the one before.
class Checkpoints {
public:
  /// Rank 0's copy of a converted mesh, if there is one, is written with the first.
  Checkpoints(const Case& settings, const Mesh& mesh, std::string mesh_copy, const OutputFolder& folder, Log& log,
              Timings& timings)
      : settings_(settings), folder_(folder), log_(log), timings_(timings), case_(settings, mesh),
        mesh_copy_(std::move(mesh_copy)), is_wanted_at_end_(settings.checkpoint.at_end) {}

  /// Takes up the newest sound checkpoint, if there is any, and changes no file. Throws an InputError if it does not
  /// fit the case.
  bool restore(Stepper& stepper, Adapter& adapter, Results& results);
  /// Of the case, since the checkpoint that `restore` took up.
  const CaseChanges& changes() const { return changes_; }
  /// Whether its run had analysed its steady flow.
  bool had_findings() const { return had_findings_; }
  /// Removes the damaged ones that `restore` passed over.
  void remove_damaged() const;

  /// By the clock, or at the end.
  bool is_due(const Stepper& stepper) const;
  /// Unless this step has one. Throws a RunError, and leaves the earlier ones as they are.
  void write(Stepper& stepper, Adapter& adapter, Results& results);

  /// Of the newest, if there is one.
  const std::optional<int>& step() const { return step_; }

private:
  const Case& settings_;
  const OutputFolder& folder_;
  Log& log_;
  Timings& timings_;
  CaseRecord case_;
  std::string mesh_copy_;
  CaseChanges changes_;
  bool is_wanted_at_end_, had_findings_ = false;
  std::optional<int> step_;
  double clock_at_last_ = wall_time();
};

} // namespace emapr
