#pragma once

#include <emapr/adaptation/adapter.h>
#include <emapr/analysis/findings.h>
#include <emapr/base/timer.h>
#include <emapr/output/folder.h>
#include <emapr/time/stepper.h>

namespace emapr {

/// `running` is also what a killed run leaves behind.
enum class RunStatus { running, done, failed, interrupted };

/// As summary.json spells it.
std::string to_string(RunStatus status);

/// How a run stands. The timings are rank 0's.
struct RunReport {
  const Space& space;
  const Stepper& stepper;
  const Timings& timings;
  RunStatus status;
  /// Why it failed.
  std::string message;
  const Findings* findings = nullptr;
  const AdaptationRecord* adaptation = nullptr;
};

/// Collective. Replaces summary.json. Throws a RunError.
void write_summary(const OutputFolder& folder, const RunReport& report);

/// Names, and their values as JSON.
using JsonMembers = std::vector<std::pair<std::string, std::string>>;
/// With a line for each, indented for that depth.
std::string json_object(const JsonMembers& members, std::size_t depth);

/// Collective. Replaces summary.json by that of another folder, with further members. Throws a RunError.
void write_extended_summary(const OutputFolder& folder, const std::filesystem::path& other, const JsonMembers& members);

} // namespace emapr
