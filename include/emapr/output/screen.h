#pragma once

#include <emapr/base/log.h>
#include <emapr/mesh/building/build_mesh.h>
#include <emapr/output/summary.h>

namespace emapr {

/// What is about to be solved.
void print_header(Log& log, const Case& settings, const Problem& problem, const MeshReport& report);

/// Whole lines, few enough for a batch log and frequent enough for a terminal.
class Progress {
public:
  Progress(Log& log, const Case& settings, const Stepper& stepper)
      : log_(log), time_(settings.time), adapts_(settings.accuracy.adapts()),
        n_cells_(stepper.problem().mesh.n_global_cells), preconditioner_(stepper.problem().solver.preconditioner()),
        last_time_(stepper.state().time) {}

  /// Call it after every step. It prints a line only when one is due.
  void after_step(const Stepper& stepper);

private:
  Log& log_;

  const TimeSettings& time_;
  bool adapts_;
  std::int64_t n_cells_;
  PreconditionerKind preconditioner_;
  bool has_heading_ = false;
  double start_ = wall_time();
  double last_line_ = start_;
  double last_time_;
};

/// Where the time went.
void print_timings(Log& log, const RunReport& report);

} // namespace emapr
