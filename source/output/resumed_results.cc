// The part of Results that lets a resumed run continue its files.

#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/output/results.h>

#include <algorithm>
#include <sstream>

namespace emapr {
namespace {

/// The lines of one text that another lacks.
std::string extra_lines(const std::string& text, const std::string& other) {
  std::vector<std::string> extra;
  std::istringstream lines(text);
  for (std::string line; std::getline(lines, line);)
    if (('\n' + other + '\n').find('\n' + line + '\n') == std::string::npos)
      extra.push_back(line);
  constexpr std::size_t most_named = 4;
  if (extra.size() > most_named) {
    extra.resize(most_named);
    extra.emplace_back("...");
  }
  return join(extra, ", ");
}

std::string column_change(const std::string& stored, const std::string& wanted) {
  std::vector<std::string> changes;
  if (const std::string added = extra_lines(wanted, stored); !added.empty())
    changes.push_back("add " + added);
  if (const std::string dropped = extra_lines(stored, wanted); !dropped.empty())
    changes.push_back("drop " + dropped);
  return changes.empty() ? "reorder them" : join(changes, " and ");
}

bool matches_stored(Archive& archive, const std::string& name, const Vector& values) {
  Vector stored = values;
  archive.numbers(name, stored);
  return std::equal(stored.begin(), stored.end(), values.begin(), values.end(),
                    [](double a, double b) { return std::abs(a - b) <= 1e-12 * std::abs(a); });
}

void persist_points(Archive& archive, const OutputSettings& output) {
  Vector probes;
  for (const Point& probe : output.probes)
    probes.insert(probes.end(), probe.begin(), probe.end());
  if (!matches_stored(archive, "output/probes", probes))
    throw InputError("the case has other 'output/probes'");
  Vector lines;
  for (const SampleLine& line : output.lines) {
    lines.insert(lines.end(), line.start.begin(), line.start.end());
    lines.insert(lines.end(), line.end.begin(), line.end.end());
    lines.push_back(line.n_points);
  }
  if (!matches_stored(archive, "output/lines", lines))
    throw InputError("the case has other 'output/lines'");
  if (!lines.empty() && !matches_stored(archive, "output/lines have means", {output.average_from ? 1.0 : 0.0}))
    throw InputError("turning 'output/average from' on or off would change the columns of the line files");
}

} // namespace

void Results::persist_columns(Archive& archive, const FlowState& state) {
  if (columns_.empty()) {
    // The stored forces may be those of other boundaries.
    FlowState without_reaction = state;
    without_reaction.reaction = {};
    note_columns(statistics_.row(without_reaction));
  }
  std::string stored = columns_;
  archive.text("output/columns", stored);
  if (stored != columns_)
    throw InputError(format("the case has other columns for %s: it would %s", OutputFolder::statistics,
                            column_change(stored, columns_).c_str()));
}

void Results::note_columns(const Row& row) {
  for (const Entry& entry : row)
    columns_ += entry.column + '\n';
}

void Results::persist(Archive& archive, const FlowState& state) {
  persist_columns(archive, state);
  persist_points(archive, setup_.settings.output);
  archive.number("output/step of row", step_of_row_);
  archive.number("output/step of fields", step_of_fields_);
  solution_.persist(archive);
  walls_.persist(archive);
  if (averages_)
    averages_->persist(archive, state);
}

void Results::rewind(Log& log) {
  const auto cut = [&](const std::string& name, int step) {
    if (!folder_.cut_rows(name, step))
      log.warning(format("'%s' lacks rows that were written up to step %d. The run goes on without them.",
                         (folder_.path() / name).c_str(), step));
  };
  cut(OutputFolder::statistics, step_of_row_);
  for (std::size_t line = 1; line <= setup_.settings.output.lines.size(); ++line)
    cut(OutputFolder::line_file(static_cast<int>(line)), step_of_fields_);
  solution_.rewind(step_of_fields_);
  walls_.rewind(step_of_fields_);
  if (averages_ && !averages_->means())
    folder_.remove(OutputFolder::averages);
}

} // namespace emapr
