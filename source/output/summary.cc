#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/output/escape.h>
#include <emapr/output/summary.h>

#include <fstream>

namespace emapr {
namespace {

std::string mesh_json(const Space& space) {
  JsonMembers areas;
  for (std::size_t b = 0; b < space.mesh().boundaries.size(); ++b)
    areas.emplace_back(space.mesh().boundaries[b].name_or_id(), exact_text(space.measures().boundary_areas[b]));
  return json_object({{"dimension", std::to_string(space.dim())},
                      {"cells", std::to_string(space.mesh().n_global_cells)},
                      {"volume", exact_text(space.measures().volume)},
                      {"boundaries", json_object(areas, 2)}},
                     1);
}

std::string timings_json(const RunReport& report) {
  JsonMembers sections;
  for (const auto& [name, seconds] : report.timings.sections())
    sections.emplace_back(name, format("%.6g", seconds));
  return json_object({{"total", format("%.6g", report.timings.elapsed())},
                      {"per_step", format("%.6g", report.stepper.seconds_per_step())},
                      {"sections", json_object(sections, 2)}},
                     1);
}

std::string adaptation_json(const AdaptationRecord& record) {
  return json_object({{"changes", std::to_string(record.n_changes)},
                      {"most_unknowns", std::to_string(record.most_unknowns)},
                      {"relative_error", record.error ? format("%.3g", *record.error) : "null"},
                      {"has_met_tolerance", record.has_met_tolerance ? "true" : "false"},
                      {"seconds", format("%.6g", record.seconds)}},
                     1);
}

void add_findings(const Findings& findings, JsonMembers& members) {
  std::vector<std::string> modes;
  for (const Mode& mode : findings.spectrum.modes)
    modes.push_back(json_object({{"growth_rate", exact_text(mode.eigenvalue.real())},
                                 {"angular_frequency", exact_text(mode.eigenvalue.imag())},
                                 {"residual", format("%.3g", mode.residual)}},
                                1));
  if (!modes.empty()) {
    members.emplace_back("eigenvalues", '[' + join(modes, ", ") + ']');
    members.emplace_back("mode_search",
                         json_object({{"is_complete", findings.spectrum.is_complete ? "true" : "false"},
                                      {"highest_frequency", format("%.6g", findings.spectrum.rates.highest)}},
                                     1));
  }
  if (findings.goal) {
    JsonMembers accuracy{{"value", exact_text(*findings.goal)}};
    if (findings.estimate)
      accuracy.emplace_back("estimate", exact_text(*findings.estimate));
    members.emplace_back("accuracy", json_object(accuracy, 1));
  }
  JsonMembers derivatives;
  for (const auto& [name, value] : findings.derivatives)
    derivatives.emplace_back(name, exact_text(value));
  if (!derivatives.empty())
    members.emplace_back("derivatives", json_object(derivatives, 1));
}

} // namespace

std::string json_object(const JsonMembers& members, std::size_t depth) {
  const std::string indent(2 * depth, ' ');
  std::vector<std::string> lines;
  for (const auto& [name, value] : members)
    lines.push_back(format("%s  %s: %s", indent.c_str(), json_string(name).c_str(), value.c_str()));
  return "{\n" + join(lines, ",\n") + "\n" + indent + "}";
}

std::string to_string(RunStatus status) {
  constexpr std::array names{"running", "done", "failed", "interrupted"};
  return names[static_cast<int>(status)];
}

void write_summary(const OutputFolder& folder, const RunReport& report) {
  const Space& space = report.space;
  JsonMembers members{
      {"format", "1"},
      {"version", json_string(version())},
      {"status", json_string(to_string(report.status))},
      {"message", json_string(report.message)},
      {"ranks", std::to_string(mpi::size(space.comm()))},
      {"steps", std::to_string(report.stepper.state().step)},
      {"time", exact_text(report.stepper.state().time)},
      {"unknowns", std::to_string(space.n_full_unknowns())},
      {"shrunken_unknowns", std::to_string(space.n_shrunken_unknowns())},
      {"preconditioner", json_string(to_string(report.stepper.problem().solver.preconditioner()))},
      {"iterations", std::to_string(report.stepper.state().total_iterations)},
      {"peak_memory", format("%.0f", mpi::sum(peak_memory(), space.comm()))},
      {"largest_rank_memory", format("%.0f", mpi::max(peak_memory(), space.comm()))},
      {"timings", timings_json(report)},
      {"mesh", mesh_json(space)},
  };
  if (report.adaptation != nullptr && report.adaptation->most_unknowns > 0)
    members.emplace_back("adaptation", adaptation_json(*report.adaptation));
  if (report.findings != nullptr)
    add_findings(*report.findings, members);
  folder.replace(OutputFolder::summary, json_object(members, 0) + '\n');
}

void write_extended_summary(const OutputFolder& folder, const std::filesystem::path& other,
                            const JsonMembers& members) {
  std::string text;
  folder.on_first_rank([&] {
    std::getline(std::ifstream(other / OutputFolder::summary), text, '\0');
    const std::size_t end = text.rfind("\n}");
    if (end == std::string::npos)
      throw RunError("'" + (other / OutputFolder::summary).string() +
                     "' is lost or damaged. Run again with --overwrite.");
    text = text.substr(0, end) + ',' + json_object(members, 0).substr(1) + '\n';
  });
  folder.replace(OutputFolder::summary, text);
}

} // namespace emapr
