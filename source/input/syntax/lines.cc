#include <emapr/input/origin.h>
#include <emapr/input/syntax/lines.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/encoding.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>
#include <cstring>

namespace emapr {
namespace {

std::string without_comment(const std::string& line) {
  std::size_t at = 0;
  for (; at < line.size() && (line[at] != '#' || (at > 0 && line[at - 1] == '\\')); ++at) {
    const bool opens_quote = line[at] == '"' && at > 0 && std::strchr("=, \t", line[at - 1]) != nullptr;
    if (const std::size_t closing = opens_quote ? line.find('"', at + 1) : at; closing != std::string::npos)
      at = closing;
  }
  return trim(replace_all(line.substr(0, at), "\\#", "#"));
}

bool is_statement(const std::string& line) {
  const auto [first, rest] = split_first_word(line);
  const std::string word = fold_case(first);
  return (word == "set" && rest.find('=') != std::string::npos) || (word == "end" && rest.empty());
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
    if (continued && is_statement(content))
      Origin{file, lines.back().number, false, ""}.refuse("the '\\' at the end joins this line to " + quote(content) +
                                                          ". Remove it, also at the end of a path.");
    if (!continued)
      lines.push_back({number, ""});
    continued = content.back() == '\\';
    if (continued)
      content.pop_back();
    lines.back().text += content;
  }
  for (Line& line : lines)
    line.text = trim(line.text);
  lines.erase(std::remove_if(lines.begin(), lines.end(), [](const Line& line) { return line.text.empty(); }),
              lines.end());
  return lines;
}

std::string comment_lines(const std::string& text, const std::string& indent) {
  constexpr std::size_t width = 100;
  std::string lines;
  std::string line = indent + "#";
  for (const std::string& word : split(text, ' ')) {
    if (line.size() + 1 + word.size() > width) {
      lines += line + "\n";
      line = indent + "#";
    }
    line += " " + word;
  }
  return lines + line + "\n";
}

std::string absolute_path_text(const std::filesystem::path& path) {
  const std::string text = std::filesystem::absolute(path).string();
  return trim(text) == text && text.back() != '\\' ? text : '"' + text + '"';
}

std::string path_list_text(const std::vector<std::filesystem::path>& paths) {
  std::string list;
  for (const std::filesystem::path& path : paths)
    list += (list.empty() ? "\"" : ", \"") + std::filesystem::absolute(path).string() + '"';
  return list;
}

} // namespace emapr
