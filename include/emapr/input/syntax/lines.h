#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace emapr {

/// One statement's text, which may span several lines of the file.
struct Line {
  /// In the file. For a continued line, that of its beginning.
  int number = 0;
  std::string text;
};

/// The lines of a case file that say something: in UTF-8, trimmed, without comments, and joined where one ends in '\'.
/// "\#" stands for a '#' that begins no comment. Nor does one in double quotation marks.
std::vector<Line> significant_lines(const std::string& bytes, const std::string& file);

/// A text as comment lines of at most 100 columns.
std::string comment_lines(const std::string& text, const std::string& indent);

/// For the value of a key: in quotation marks if its end would be trimmed, or would continue the line.
std::string absolute_path_text(const std::filesystem::path& path);
/// The same for several, with commas between them.
std::string path_list_text(const std::vector<std::filesystem::path>& paths);

} // namespace emapr
