#include <emapr/output/csv_rows.h>

#include <emapr/base/text.h>
#include <emapr/output/escape.h>

namespace emapr {

std::string csv_header(const Row& row) {
  std::vector<std::string> names;
  for (const Entry& entry : row)
    names.push_back(csv_field(entry.column));
  return join(names, ",") + '\n';
}

std::string csv_values(const Row& row) {
  std::vector<std::string> values;
  for (const auto& [column, value] : row) {
    // Counts stay integers: the shortest text of 100000 is 1e+05.
    const bool is_count = value && *value == std::round(*value) && std::abs(*value) < 1e15;
    values.push_back(!value ? "" : is_count ? format("%.0f", *value) : exact_text(*value));
  }
  return join(values, ",") + '\n';
}

} // namespace emapr
