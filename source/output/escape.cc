#include <emapr/base/text.h>
#include <emapr/input/characters.h>
#include <emapr/output/escape.h>

#include <array>

namespace emapr {
namespace {

/// The length of the UTF-8 character at this place, or 0 if the bytes there are none.
std::size_t valid_character_length(const std::string& text, std::size_t at) {
  const auto lead = static_cast<unsigned char>(text[at]);
  if (lead < 0x80)
    return 1;
  const std::size_t length = 2 + (lead >= 0xE0 ? 1 : 0) + (lead >= 0xF0 ? 1 : 0);
  if (lead < 0xC0 || lead > 0xF4 || at + length > text.size())
    return 0;
  char32_t code = lead & (0x7FU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if (!is_continuation_byte(text[at + i]))
      return 0;
    code = code << 6 | (text[at + i] & 0x3F);
  }
  constexpr std::array<char32_t, 3> least_code{0x80, 0x800, 0x10000};
  const bool is_surrogate = code >= 0xD800 && code <= 0xDFFF;
  return code >= least_code[length - 2] && code <= 0x10FFFF && !is_surrogate ? length : 0;
}

/// One stray byte, from a path for example, would make readers refuse the whole file.
std::string with_valid_utf8(const std::string& text) {
  std::string valid;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t length = valid_character_length(text, at);
    valid += length == 0 ? "\uFFFD" : text.substr(at, length);
    at += length == 0 ? 1 : length;
  }
  return valid;
}

} // namespace

std::string csv_field(const std::string& text) {
  // Quotes do not keep a spreadsheet from running a formula; an apostrophe does.
  const std::size_t first = text.find_first_not_of(" \t\r\n");
  const bool is_formula = first != std::string::npos && text.find_first_of("=+-@") == first;
  std::string field = (is_formula ? "'" : "") + with_valid_utf8(text);
  if (field.find_first_of(",;\t\"\r\n") == std::string::npos)
    return field;
  return '"' + replace_all(field, "\"", "\"\"") + '"';
}

std::string json_string(const std::string& text) {
  std::string quoted = "\"";
  for (const char c : with_valid_utf8(text))
    if (static_cast<unsigned char>(c) < 0x20)
      quoted += format("\\u%04x", c);
    else if (c == '"' || c == '\\')
      quoted += {'\\', c};
    else
      quoted += c;
  return quoted + '"';
}

} // namespace emapr
