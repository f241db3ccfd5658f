#include <emapr/base/text.h>
#include <emapr/output/escape.h>
#include <emapr/output/statistics_file.h>

#include <utility>

namespace emapr {

void StatisticsFile::write(const Row& row) {
  std::vector<std::string> names;
  std::vector<std::string> values;
  for (const auto& [column, value] : row) {
    names.push_back(csv_field(column));
    // Counts stay integers: the shortest text of 100000 is 1e+05.
    const bool is_count = value && *value == std::round(*value) && std::abs(*value) < 1e15;
    values.push_back(!value ? "" : is_count ? format("%.0f", *value) : exact_text(*value));
  }
  const std::string header = std::exchange(has_header_, true) ? "" : join(names, ",") + '\n';
  folder_.append(OutputFolder::statistics, header + join(values, ",") + '\n');
}

} // namespace emapr
