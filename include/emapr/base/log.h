#pragma once

#include <mpi.h>

#include <filesystem>
#include <fstream>
#include <ostream>
#include <string>

namespace emapr {

/// What a run prints. Only rank 0 speaks.
class Log {
public:
  /// With a null `screen`, the lines go to the file alone.
  Log(MPI_Comm comm, std::ostream* screen);

  /// Copies every line, the earlier ones too, into this file.
  void copy_to(const std::filesystem::path& path);

  void line(const std::string& text);
  void warning(const std::string& text) { line("Warning: " + text); }

  /// For a message that the user sees on standard error.
  void file_only(const std::string& text);

private:
  bool speaks_;
  std::ostream* screen_;
  std::string before_file_;
  std::ofstream file_;
};

} // namespace emapr
