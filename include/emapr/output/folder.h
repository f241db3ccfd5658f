#pragma once

#include <mpi.h>

#include <filesystem>
#include <string>

namespace emapr {

/// A run's output folder. Rank 0 writes; every rank gets its errors.
class OutputFolder {
public:
  static constexpr const char* statistics = "statistics.csv";
  static constexpr const char* summary = "summary.json";
  static constexpr const char* collection = "solution.pvd";
  static constexpr const char* parameters = "parameters.prm";
  static constexpr const char* log = "log.txt";
  static constexpr const char* fields = "fields";

  /// Creates it, and removes the files of an earlier run and no others. Throws an InputError if it cannot, or if it
  /// holds a checkpoint and `overwrite` is false.
  OutputFolder(std::filesystem::path path, bool overwrite, MPI_Comm comm);

  const std::filesystem::path& path() const { return path_; }
  MPI_Comm comm() const { return comm_; }

  /// From within the folder.
  static std::string field_file(int step);

  /// Makes an empty file, and its folder. Throws a RunError.
  void create(const std::string& name) const;
  /// A reader sees the old file or the new one, never a part. Throws a RunError.
  void replace(const std::string& name, const std::string& content) const;
  /// Throws a RunError.
  void append(const std::string& name, const std::string& content) const;

private:
  std::filesystem::path path_;
  MPI_Comm comm_;
};

} // namespace emapr
