#pragma once

#include <emapr/base/log.h>
#include <emapr/output/summary.h>

namespace emapr {

/// What is about to be solved.
void print_header(Log& log, const Case& settings, const Space& space, const BoundaryConditions& boundary,
                  const TimeStepper& stepper);

/// Whole lines, few enough for a batch log and frequent enough for a terminal.
class Progress {
public:
  Progress(Log& log, const Space& space) : log_(log), space_(space) {}

  void after_step(const TimeStepper& stepper);

private:
  Log& log_;
  const Space& space_;
  double start_ = wall_time();
  double last_line_ = start_;
  int last_step_ = 0;
};

/// Where the time went.
void print_timings(Log& log, const RunReport& report);

} // namespace emapr
