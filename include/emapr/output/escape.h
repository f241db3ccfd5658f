#pragma once

#include <string>

namespace emapr {

/// One field of a CSV file, in quotes if it needs them.
std::string csv_field(const std::string& text);

/// A JSON string, with its quotes.
std::string json_string(const std::string& text);

} // namespace emapr
