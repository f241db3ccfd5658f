#pragma once

#include <emapr/input/text/typography.h>

#include <string>
#include <utility>
#include <vector>

/// UTF-8 text, with the spaces and signs of word processors and PDF files.
namespace emapr {

/// True for each byte of a character but its first.
inline bool is_continuation_byte(char byte) {
  return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

/// All bytes of the character that begins at `position`.
std::string character_at(const std::string& text, std::size_t position);

/// Without spaces of any kind at either end.
std::string trim(const std::string& text);

/// The text before the first space and the text after it, both trimmed.
std::pair<std::string, std::string> split_first_word(const std::string& text);

/// Trimmed parts. Empty ones are kept.
std::vector<std::string> split(const std::string& text, char separator);

/// The same, at the commas that are in no parentheses.
std::vector<std::string> split_list(const std::string& text);

/// The same, at the commas between the names of boundaries. A name in double quotation marks may hold commas.
std::vector<std::string> split_names(const std::string& text);

/// From left to right, and not within what it has put in. `from` is not empty.
std::string replace_all(const std::string& text, const std::string& from, const std::string& to);

/// With '\n' for the line ends of every system.
std::string with_unix_newlines(const std::string& text);

/// With a space for each control character.
std::string on_one_line(std::string text);

/// Without the quotation marks around it, if it has any.
std::string unquote(const std::string& text);

/// For a message: on one line, and cut after this many bytes.
std::string shortened(const std::string& text, std::size_t longest);

/// In quotation marks for a message, and shortened if it is long.
std::string quote(const std::string& text);

} // namespace emapr
