#pragma once

#include <emapr/output/folder.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

/// A run of a study, or a fold that it has passed.
struct StudyRow {
  /// From 1, and 0 for a fold.
  int run;
  /// Of the constant.
  double value;
  /// Those whose names begin with '#' stay out of the table.
  Row entries;

  bool is_fold() const { return run == 0; }
  /// None if it has no such column.
  std::optional<double> operator[](const std::string& column) const;
};

/// What follows growth_rate and angular_frequency in the columns of a mode, counted from 0.
std::string mode_suffix(std::size_t mode);

/// The rows of study.csv. If the runs differ in their cells, step or order, and `has_rates`, it adds the rates at which
/// the columns converge.
std::vector<Row> study_table(const std::vector<StudyRow>& rows, const std::string& constant, bool has_rates);

/// A run's row after those of the folds before it, as a file. The run is done once its folder has that.
constexpr const char* study_record_name = "study-record.txt";
std::string study_record(const std::vector<StudyRow>& rows);
/// None if the text is no whole record.
std::vector<StudyRow> read_study_record(const std::string& text);

} // namespace emapr
