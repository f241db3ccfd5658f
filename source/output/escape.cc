#include <emapr/base/text.h>
#include <emapr/output/escape.h>

namespace emapr {

std::string csv_field(const std::string& text) {
  if (text.find_first_of(",;\t\"\r\n") == std::string::npos)
    return text;
  std::string quoted = "\"";
  for (const char c : text)
    quoted.append(c == '"' ? 2 : 1, c);
  return quoted + '"';
}

std::string json_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : text)
    if (static_cast<unsigned char>(c) < 0x20)
      quoted += format("\\u%04x", c);
    else if (c == '"' || c == '\\')
      quoted += {'\\', c};
    else
      quoted += c;
  return quoted + '"';
}

} // namespace emapr
