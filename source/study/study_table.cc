#include <emapr/base/text.h>
#include <emapr/study/study_table.h>

#include <cmath>
#include <iomanip>
#include <sstream>

namespace emapr {
namespace {

constexpr const char* record_heading = "emapr study record 1";

/// The logarithm of the cell size, or of the step, or minus the order: of the first that two runs differ in.
std::optional<std::pair<double, double>> coarseness(const StudyRow& a, const StudyRow& b) {
  for (const char* column : {"#cell size", "time_step"})
    if (a[column] != b[column] && a[column] && b[column])
      return std::pair(std::log(a[column].value_or(1)), std::log(b[column].value_or(1)));
  if (a["order"] != b["order"])
    return std::pair(-a["order"].value_or(0), -b["order"].value_or(0));
  return std::nullopt;
}

/// The p with error = C e^{p · coarseness}.
std::optional<double> rate_of_error(const StudyRow* rows, const std::string& column) {
  const auto sizes = coarseness(rows[0], rows[1]);
  const double ratio = rows[0][column].value_or(0) / rows[1][column].value_or(0);
  if (!sizes || !std::isnormal(ratio))
    return std::nullopt;
  return std::log(ratio) / (sizes->first - sizes->second);
}

/// The same for an unknown limit, from three runs, as in Richardson's extrapolation.
std::optional<double> rate_of_differences(const StudyRow* rows, const std::string& column) {
  const auto first = coarseness(rows[0], rows[1]);
  const auto second = coarseness(rows[1], rows[2]);
  if (!first || !second || !rows[0][column] || !rows[1][column] || !rows[2][column])
    return std::nullopt;
  const auto at = [&](int row) { return rows[row][column].value_or(0); };
  const double before = first->first - first->second;
  const double after = second->second - second->first;
  const double ratio = (at(0) - at(1)) / (at(1) - at(2));
  if (!(ratio > 0) || before * after >= 0 || std::abs(at(1) - at(2)) <= 1e-13 * std::abs(at(2)))
    return std::nullopt;
  const auto is_beyond = [&](double p) {
    return (-std::expm1(p * before) / std::expm1(p * after) > ratio) == (before > 0);
  };
  std::array ends{1e-2, 30.0};
  if (is_beyond(ends[0]) || !is_beyond(ends[1]))
    return std::nullopt;
  while (ends[1] - ends[0] > 1e-10)
    ends[is_beyond((ends[0] + ends[1]) / 2) ? 1 : 0] = (ends[0] + ends[1]) / 2;
  return ends[0];
}

bool describes_the_run(const std::string& column) {
  static const std::set<std::string> of_studies{"cells", "order", "time_step", "seconds"};
  return of_studies.count(column) > 0 ||
         std::find(columns_of_the_run.begin(), columns_of_the_run.end(), column) != columns_of_the_run.end();
}

/// From that row and those before it.
std::optional<double> rate_of(const std::vector<StudyRow>& rows, std::size_t row, const std::string& column) {
  if (column.rfind("error_", 0) == 0)
    return row < 1 ? std::nullopt : rate_of_error(&rows[row - 1], column);
  return row < 2 ? std::nullopt : rate_of_differences(&rows[row - 2], column);
}

} // namespace

std::optional<double> StudyRow::operator[](const std::string& column) const {
  const Entry* entry = find_entry(entries, column);
  return entry != nullptr ? entry->value : std::nullopt;
}

std::string mode_suffix(std::size_t mode) {
  return mode == 0 ? "" : format("_%zu", mode + 1);
}

std::vector<Row> study_table(const std::vector<StudyRow>& rows, const std::string& constant, bool has_rates) {
  std::vector<std::string> columns;
  std::set<std::string> known{"run", "fold"};
  for (const StudyRow& row : rows)
    for (const Entry& entry : row.entries)
      if (entry.column[0] != '#' && known.insert(entry.column).second)
        columns.push_back(entry.column);
  const bool has_folds = std::any_of(rows.begin(), rows.end(), std::mem_fn(&StudyRow::is_fold));
  std::vector<Row> table;
  for (const StudyRow& row : rows) {
    Row& line = table.emplace_back(Row{{"run", row.is_fold() ? std::nullopt : std::optional<double>(row.run)},
                                       {known.count(constant) > 0 ? "constant_" + constant : constant, row.value}});
    if (has_folds)
      line.push_back({"fold", row.is_fold() ? 1 : 0});
    for (const std::string& column : columns)
      line.push_back({column, row[column]});
    for (const std::string& column : columns)
      if (has_rates && !describes_the_run(column))
        line.push_back({"rate_" + column, rate_of(rows, table.size() - 1, column)});
  }
  return table;
}

std::string study_record(const std::vector<StudyRow>& rows) {
  std::ostringstream text;
  text << record_heading << '\n';
  for (const StudyRow& row : rows) {
    text << row.run << ' ' << exact_text(row.value) << ' ' << row.entries.size() << '\n';
    for (const auto& [column, value] : row.entries)
      text << std::quoted(column) << ' ' << (value ? exact_text(*value) : "none") << '\n';
  }
  text << "end\n";
  return text.str();
}

std::vector<StudyRow> read_study_record(const std::string& text) {
  std::istringstream words(text);
  std::string word;
  if (!std::getline(words, word) || word != record_heading)
    return {};
  std::vector<StudyRow> rows;
  while (rows.empty() || rows.back().is_fold()) {
    StudyRow& row = rows.emplace_back();
    std::size_t n_entries = 0;
    words >> row.run >> row.value >> n_entries;
    for (std::string column; row.entries.size() < n_entries && words >> std::quoted(column) >> word;)
      row.entries.push_back(
          {column, word == "none" ? std::nullopt : std::optional(std::strtod(word.c_str(), nullptr))});
    if (!words)
      return {};
  }
  return words >> word && word == "end" ? rows : std::vector<StudyRow>();
}

} // namespace emapr
