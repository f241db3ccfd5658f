#pragma once

#include <mpi.h>

#include <filesystem>
#include <optional>
#include <ostream>
#include <string>
#include <vector>

namespace emapr {

/// What a run prints. Only rank 0 speaks.
class Log {
public:
  /// With a null `screen`, the lines go to the file alone.
  Log(MPI_Comm comm, std::ostream* screen);

  /// Appends every line, the earlier ones too, to this file. With an empty path it keeps none.
  void copy_to(const std::filesystem::path& path);

  /// Prints the text and a newline, and flushes. It does not communicate, and ignores the text of other ranks.
  void line(const std::string& text);
  void warning(const std::string& text);
  /// Keeps warnings back from now on, for work that may be done again. The second passes on those that are new, and the
  /// third forgets them.
  void hold_warnings() { held_ = held_.value_or(std::vector<std::string>()); }
  void release_warnings();
  void drop_warnings() { held_.reset(); }
  /// Rank 0's, so far.
  const std::vector<std::string>& warnings() const { return warnings_; }
  /// From now on it prints there too, and first all that no file has yet.
  void show_on(std::ostream* screen);
  std::ostream* screen() const { return screen_; }

  /// For a message that the user sees on standard error.
  void file_only(const std::string& text);

  /// Throws a RunError on every rank if a line could not be written to the file.
  void check_file() const;

private:
  void write_file();

  MPI_Comm comm_;
  bool speaks_;
  std::ostream* screen_;
  /// None until it is known.
  std::optional<std::filesystem::path> file_;
  std::string unwritten_, failure_;
  std::vector<std::string> warnings_;
  std::optional<std::vector<std::string>> held_;
};

} // namespace emapr
