#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace emapr {

/// Reads the words and numbers of a mesh file in turn. What does not fit is an InputError that says where it is, and
/// continues the sentence "the mesh 'name' ".
class MeshScanner {
public:
  /// With `has_comments`, '#' hides the rest of its line. The bytes must outlive the scanner and its words.
  explicit MeshScanner(std::string_view bytes, bool has_comments = false)
      : bytes_(bytes), has_comments_(has_comments) {}

  /// Empty at the end of the file.
  std::string_view word();
  /// The next word, without passing it.
  std::string_view peek() const { return MeshScanner(*this).word(); }
  /// Passes the next word, and refuses any other than this.
  void expect(std::string_view wanted);
  void skip_word();

  std::int64_t integer();
  /// One that fits an int.
  int small_integer();
  double real();
  /// A number of items, each of which takes at least a byte. So no loop or allocation outgrows the file.
  int count() { return checked_count(integer()); }
  int checked_count(std::int64_t value) const;

  /// Also passes the line's end.
  std::string_view rest_of_line();
  /// From the next word to the end of its line.
  int words_on_line() const;
  /// Until end_line(), the words must be those of the next line that has any.
  void begin_line();
  void end_line();

  /// Moves past the next occurrence, if there is one.
  bool skip_past(std::string_view text);

  /// Once this is used, messages count bytes instead of lines.
  std::string_view binary(std::size_t size);

  /// At the last thing read.
  [[noreturn]] void refuse(const std::string& cause) const;
  [[noreturn]] void refuse_as_truncated() const;

private:
  void skip_space(bool across_lines);
  [[noreturn]] void refuse_word(std::string_view found, const std::string& wanted) const;
  std::string place() const;

  std::string_view bytes_;
  bool has_comments_;
  bool is_binary_ = false;
  bool within_line_ = false;
  std::size_t next_ = 0;
  std::size_t last_ = 0;
};

} // namespace emapr
