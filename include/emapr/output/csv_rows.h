#pragma once

#include <emapr/statistics/statistic.h>

namespace emapr {

// Each is a whole line of a CSV file.

std::string csv_header(const Row& row);
/// At full precision.
std::string csv_values(const Row& row);

} // namespace emapr
