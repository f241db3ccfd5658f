#include <emapr/input/characters.h>

#include <algorithm>
#include <array>
#include <string_view>

namespace emapr {
namespace {

using Replacement = std::pair<std::string_view, std::string_view>;

constexpr std::array<Replacement, 34> replacements{{
    {"\t", " "},      {"\f", " "},      {"\v", " "},      {"\u00A0", " "},  {"\u2002", " "},  {"\u2003", " "},
    {"\u2004", " "},  {"\u2005", " "},  {"\u2006", " "},  {"\u2007", " "},  {"\u2008", " "},  {"\u2009", " "},
    {"\u200A", " "},  {"\u202F", " "},  {"\u205F", " "},  {"\u3000", " "},  {"\u2010", "-"},  {"\u2011", "-"},
    {"\u2012", "-"},  {"\u2013", "-"},  {"\u2014", "-"},  {"\u2212", "-"},  {"\u00D7", "*"},  {"\u00B7", "*"},
    {"\u22C5", "*"},  {"\u2217", "*"},  {"\u02C6", "^"},  {"\u2215", "/"},  {"\u2264", "<="}, {"\u2265", ">="},
    {"\u03C0", "pi"}, {"\uFB00", "ff"}, {"\uFB01", "fi"}, {"\uFB02", "fl"},
}};

constexpr std::array<Replacement, 11> superscripts{{
    {"\u2070", "0"},
    {"\u00B9", "1"},
    {"\u00B2", "2"},
    {"\u00B3", "3"},
    {"\u2074", "4"},
    {"\u2075", "5"},
    {"\u2076", "6"},
    {"\u2077", "7"},
    {"\u2078", "8"},
    {"\u2079", "9"},
    {"\u207B", "-"},
}};

template <typename Table>
std::string replaced(const std::string& character, const Table& table) {
  if (character[0] >= ' ' && character[0] <= '~')
    return character;
  const auto found = std::find_if(table.begin(), table.end(), [&](const auto& row) { return row.first == character; });
  return found == table.end() ? character : std::string(found->second);
}

bool is_space(const std::string& character) {
  return replaced(character, replacements) == " ";
}

} // namespace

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
    const std::string character = character_at(text, at);
    if (!is_space(character)) {
      begin = std::min(begin, at);
      end = at + character.size();
    }
    at += character.size();
  }
  return begin < end ? text.substr(begin, end - begin) : "";
}

std::pair<std::string, std::string> split_first_word(const std::string& text) {
  const std::string trimmed = trim(text);
  std::size_t end = 0;
  while (end < trimmed.size() && !is_space(character_at(trimmed, end)))
    end += character_at(trimmed, end).size();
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

std::string plain_characters(const std::string& text) {
  std::string plain;
  bool in_exponent = false;
  for (std::size_t at = 0; at < text.size();) {
    const std::string character = character_at(text, at);
    const std::string lowered = replaced(character, superscripts);
    const bool is_superscript = lowered != character;
    if (is_superscript && !in_exponent)
      plain += '^';
    plain += replaced(lowered, replacements);
    in_exponent = is_superscript;
    at += character.size();
  }
  return plain;
}

std::string replace_all(const std::string& text, const std::string& from, const std::string& to) {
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
  constexpr std::array<std::pair<std::string_view, std::string_view>, 4> marks{
      {{"\"", "\""}, {"'", "'"}, {"\u201C", "\u201D"}, {"\u2018", "\u2019"}}};
  for (const auto& [open, close] : marks)
    if (text.size() >= open.size() + close.size() && text.compare(0, open.size(), open) == 0 &&
        text.compare(text.size() - close.size(), close.size(), close) == 0)
      return text.substr(open.size(), text.size() - open.size() - close.size());
  return text;
}

std::string quote(const std::string& text) {
  constexpr std::size_t longest = 60;
  std::size_t end = std::min(text.size(), longest);
  while (end < text.size() && end > 0 && is_continuation_byte(text[end]))
    --end;
  std::string shown = text.substr(0, end);
  std::replace_if(
      shown.begin(), shown.end(), [](unsigned char byte) { return byte < ' '; }, ' ');
  return "'" + shown + (end < text.size() ? "...'" : "'");
}

} // namespace emapr
