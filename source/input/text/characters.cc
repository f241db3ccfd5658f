#include <emapr/base/assert.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/encoding.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace emapr {

std::string character_at(const std::string& text, std::size_t position) {
  std::size_t end = position + 1;
  while (end < text.size() && is_continuation_byte(text[end]))
    ++end;
  return text.substr(position, end - position);
}

std::string trim(const std::string& text) {
  std::size_t begin = text.size();
  std::size_t end = 0;
  for (std::size_t at = 0; at < text.size();) {
    const std::size_t here = at;
    if (!is_blank(next_code(text, at))) {
      begin = std::min(begin, here);
      end = at;
    }
  }
  return begin < end ? text.substr(begin, end - begin) : "";
}

std::pair<std::string, std::string> split_first_word(const std::string& text) {
  const std::string trimmed = trim(text);
  std::size_t end = 0;
  for (std::size_t at = 0; at < trimmed.size() && !is_blank(next_code(trimmed, at));)
    end = at;
  return {trimmed.substr(0, end), trim(trimmed.substr(end))};
}

std::vector<std::string> split(const std::string& text, char separator) {
  std::vector<std::string> parts;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t end = std::min(text.find(separator, begin), text.size());
    parts.push_back(trim(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return parts;
}

std::vector<std::string> split_list(const std::string& text) {
  std::vector<std::string> parts(1);
  int depth = 0;
  for (const char byte : text) {
    if (byte == '(' || byte == ')')
      depth += byte == '(' ? 1 : -1;
    if (byte == ',' && depth <= 0)
      parts.emplace_back();
    else
      parts.back() += byte;
  }
  std::transform(parts.begin(), parts.end(), parts.begin(), trim);
  return parts;
}

std::vector<std::string> split_names(const std::string& text) {
  std::vector<std::string> names;
  for (std::size_t begin = 0; begin <= text.size();) {
    const std::size_t first = text.find_first_not_of(" \t", begin);
    const std::size_t closing =
        first < text.size() && text[first] == '"' ? text.find('"', first + 1) : std::string::npos;
    const std::size_t end = std::min(text.find(',', closing == std::string::npos ? begin : closing), text.size());
    names.push_back(trim(text.substr(begin, end - begin)));
    begin = end + 1;
  }
  return names;
}

std::string on_one_line(std::string text) {
  std::replace_if(
      text.begin(), text.end(), [](unsigned char c) { return c < ' '; }, ' ');
  return text;
}

std::string replace_all(const std::string& text, const std::string& from, const std::string& to) {
  EMAPR_ASSERT(!from.empty());
  std::string result;
  std::size_t begin = 0;
  for (std::size_t at = text.find(from); at != std::string::npos; at = text.find(from, begin)) {
    result.append(text, begin, at - begin).append(to);
    begin = at + from.size();
  }
  return result.append(text, begin);
}

std::string with_unix_newlines(const std::string& text) {
  std::string result = replace_all(text, "\r\r\n", "\n");
  for (const char* newline : {"\r\n", "\r", "\u2028", "\u2029"})
    result = replace_all(result, newline, "\n");
  return result;
}

std::string unquote(const std::string& text) {
  constexpr std::array<std::pair<std::string_view, std::string_view>, 7> marks{
      {{"\"", "\""}, {"'", "'"}, {"“", "”"}, {"‘", "’"}, {"”", "”"}, {"„", "“"}, {"«", "»"}}};
  for (const auto& [open, close] : marks)
    if (text.size() >= open.size() + close.size() && text.compare(0, open.size(), open) == 0 &&
        text.compare(text.size() - close.size(), close.size(), close) == 0)
      return text.substr(open.size(), text.size() - open.size() - close.size());
  return text;
}

std::string shortened(const std::string& text, std::size_t longest) {
  std::size_t end = std::min(text.size(), longest);
  while (end < text.size() && end > 0 && is_continuation_byte(text[end]))
    --end;
  return on_one_line(text.substr(0, end)) + (end < text.size() ? "..." : "");
}

std::string quote(const std::string& text) {
  return "'" + shortened(text, 60) + "'";
}

} // namespace emapr
