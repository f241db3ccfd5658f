#include <emapr/base/point.h>
#include <emapr/base/text.h>

#include <charconv>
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

} // namespace emapr
