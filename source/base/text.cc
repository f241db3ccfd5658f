#include <emapr/base/point.h>
#include <emapr/base/text.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <cstdarg>
#include <cstdio>

namespace emapr {

std::string format(const char* pattern, ...) {
  std::va_list arguments;
  va_start(arguments, pattern);
  const int length = std::vsnprintf(nullptr, 0, pattern, arguments);
  va_end(arguments);

  std::string text(length, ' ');
  va_start(arguments, pattern);
  std::vsnprintf(text.data(), text.size() + 1, pattern, arguments);
  va_end(arguments);
  return text;
}

std::string exact_text(double value) {
  std::array<char, 32> digits{};
  return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), value).ptr};
}

std::string join(const std::vector<std::string>& parts, const std::string& separator) {
  std::string text;
  for (std::size_t i = 0; i < parts.size(); ++i)
    text += (i == 0 ? "" : separator) + parts[i];
  return text;
}

std::string version() {
  return EMAPR_VERSION;
}

std::string to_string(const Point& point, int dim) {
  return dim == 2 ? format("(%g, %g)", point[0], point[1]) : format("(%g, %g, %g)", point[0], point[1], point[2]);
}

std::string with_commas(std::int64_t count) {
  std::string digits = std::to_string(count);
  for (auto comma = static_cast<int>(digits.size()) - 3; comma > 0; comma -= 3)
    digits.insert(comma, ",");
  return digits;
}

std::string with_error_bar(double value, std::optional<double> error) {
  if (!error)
    return format("%.10g", value);
  const double n_digits = std::floor(std::log10(std::abs(value))) - std::floor(std::log10(*error)) + 2;
  return format("%#.*g ± %.1e", n_digits < 15 ? static_cast<int>(std::max(n_digits, 2.0)) : 15, value, *error);
}

} // namespace emapr
