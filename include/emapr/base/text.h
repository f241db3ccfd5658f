#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace emapr {

/// printf into a string.
[[gnu::format(printf, 1, 2)]] std::string format(const char* pattern, ...);

/// The shortest text that reads back as the same number.
std::string exact_text(double value);

/// With the separator between the parts, and not at the ends.
std::string join(const std::vector<std::string>& parts, const std::string& separator);

/// "0.1.0"
std::string version();

/// "12,345"
std::string with_commas(std::int64_t count);

/// "0.01115907 ± 1.2e-07": the error has two digits, and the value ends with them. Without one it has ten.
std::string with_error_bar(double value, std::optional<double> error);

} // namespace emapr
