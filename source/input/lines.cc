#include <emapr/input/characters.h>
#include <emapr/input/encoding.h>
#include <emapr/input/lines.h>
#include <emapr/input/origin.h>

namespace emapr {
namespace {

std::string without_comment(const std::string& line) {
  std::size_t hash = line.find('#');
  while (hash != std::string::npos && hash > 0 && line[hash - 1] == '\\')
    hash = line.find('#', hash + 1);
  return trim(replace_all(line.substr(0, hash), "\\#", "#"));
}

} // namespace

std::vector<Line> significant_lines(const std::string& bytes, const std::string& file) {
  const std::string text = with_unix_newlines(to_utf8(bytes));
  if (text.find('\0') != std::string::npos)
    Origin{file, 0, false, ""}.refuse("this is not a text file. Give a case file that was saved as plain text.");

  std::vector<Line> lines;
  int number = 0;
  bool continued = false;
  for (const std::string& whole : split(text, '\n')) {
    ++number;
    std::string content = without_comment(whole);
    if (content.empty()) {
      // A comment may stand between the parts of a continued line; an empty line ends it.
      continued = continued && !whole.empty();
      continue;
    }
    if (!continued)
      lines.push_back({number, ""});
    continued = content.back() == '\\';
    if (continued)
      content.pop_back();
    lines.back().text += content;
  }
  for (Line& line : lines)
    line.text = trim(line.text);
  return lines;
}

} // namespace emapr
