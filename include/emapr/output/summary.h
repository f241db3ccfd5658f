#pragma once

#include <emapr/base/timer.h>
#include <emapr/output/folder.h>
#include <emapr/time/stepper.h>

namespace emapr {

/// How a run stands. The timings are rank 0's.
struct RunReport {
  const Space& space;
  const Stepper& stepper;
  const Timings& timings;
  /// "running", "done", "failed" or "interrupted"
  std::string status;
  /// Why it failed.
  std::string message;
};

/// summary.json
void write_summary(const OutputFolder& folder, const RunReport& report);

/// The steps of the run in the folder, if its summary says that it is done.
std::optional<int> steps_when_done(const OutputFolder& folder);

} // namespace emapr
