#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>

namespace emapr {

/// A run's output folder. Every rank gets the errors of any. Names are paths from within the folder.
class OutputFolder {
public:
  static constexpr const char* statistics = "statistics.csv";
  static constexpr const char* summary = "summary.json";
  static constexpr const char* parameters = "parameters.prm";
  static constexpr const char* log = "log.txt";
  static constexpr const char* averages = "averages.vtu";
  /// The two series of field files.
  static constexpr const char* solution = "solution";
  static constexpr const char* walls = "walls";

  static std::string field_file(const std::string& series, int step);
  static std::string line_file(int number);

  /// Touches nothing yet.
  OutputFolder(std::filesystem::path path, MPI_Comm comm) : path_(std::move(path)), comm_(comm) {}

  const std::filesystem::path& path() const { return path_; }
  MPI_Comm comm() const { return comm_; }

  /// Creates it, and removes the files of an earlier run and no others. Throws an InputError if it cannot, or if it
  /// holds a checkpoint and `overwrite` is false.
  void open(bool overwrite);

  // These throw a RunError, and leave the file as it was.

  /// With rank 0's content. A reader sees the old file or the new one, never a part.
  void replace(const std::string& name, const std::string& content) const;
  /// The same with each rank's part, one after the other.
  void replace_together(const std::string& name, const std::string& part) const;
  /// With rank 0's content. A new file begins with the header.
  void append(const std::string& name, const std::string& header, const std::string& content) const;

private:
  std::filesystem::path path_;
  MPI_Comm comm_;
};

} // namespace emapr
