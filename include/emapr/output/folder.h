#pragma once

#include <emapr/base/files.h>
#include <emapr/base/folder_lock.h>
#include <emapr/base/log.h>

#include <filesystem>
#include <string>

namespace emapr {

/// A free name beside a file, under which to keep it: statistics-kept-1.csv. It does not communicate.
std::filesystem::path spare_name(const std::filesystem::path& path);

/// A run's output folder. Every rank gets the errors of any. Names are paths from within the folder.
class OutputFolder {
public:
  static constexpr const char* statistics = "statistics.csv";
  static constexpr const char* summary = "summary.json";
  static constexpr const char* parameters = "parameters.prm";
  static constexpr const char* log = "log.txt";
  static constexpr const char* profiles = "profiles.csv";
  static constexpr const char* wall_table = "wall_table.csv";
  static constexpr const char* averages = "averages.vtu";
  static constexpr const char* adapted_mesh = "adapted-mesh.msh";
  static constexpr const char* eigenvalues = "eigenvalues.csv";
  static constexpr const char* study = "study.csv";
  /// The series of field files.
  static constexpr const char* solution = "solution";
  static constexpr const char* walls = "walls";
  static constexpr const char* modes = "modes";

  /// The names of a series' file at a step, of a line's file, and of a block of the matrix.
  static std::string field_file(const std::string& series, int step);
  static std::string line_file(int number);
  static std::string matrix_file(const std::string& rows, const std::string& columns);

  /// Touches nothing yet. With an empty path it stands for no folder, and its functions change nothing.
  OutputFolder(std::filesystem::path path, MPI_Comm comm) : path_(std::move(path)), comm_(comm) {}

  const std::filesystem::path& path() const { return path_; }
  bool is_none() const { return path_.empty(); }
  MPI_Comm comm() const { return comm_; }

  /// Creates it, and keeps other runs out from now on. Throws an InputError if the path is no folder or another run is
  /// there, and a RunError if it cannot be written.
  void claim(Log& run_log);

  /// Lets them in again. It does not communicate.
  void release() { lock_.release(); }

  /// For `log` or `parameters`: that name, or the one with "emapr-" before it that `spare_notes` chose in any run.
  /// Ask rank 0.
  std::string own_name(const std::string& name) const;

  // All below throw a RunError, also once another run has taken the folder over.

  /// For a folder that is not emapr's: leaves its log.txt and parameters.prm to their owner, now and in later runs,
  /// and renames its summary.json.
  void spare_notes(Log& run_log) const;
  /// For such a folder too. If it has other files with the names of results, it renames them if it `may_rename`, and
  /// otherwise throws an InputError.
  void spare_results(bool may_rename, Log& run_log) const;
  /// Removes the files of an earlier run, and no others. The summary and the parameters stay until they are replaced.
  void clear() const;
  /// The same, but for the log.
  void clear_results() const;
  /// The same for the files of the modes alone.
  void remove_modes() const;
  /// Removes what a killed run had begun to write.
  void remove_drafts() const;
  /// The file need not exist.
  void remove(const std::string& name) const;
  /// Removes those of a family of numbered files whose number is unwanted.
  void remove_numbered(const NumberedName& name_of, const std::function<bool(int)>& is_unwanted) const;
  /// Waits until these files, and their entries in their folders, are on the disk.
  void flush(const std::vector<std::string>& names) const;
  /// Turns a std::filesystem::filesystem_error of the work into a RunError.
  void on_first_rank(const std::function<void()>& work) const;

  // If these fail, they leave the file as it was.

  /// With rank 0's content. A reader sees the old file or the new one, never a part.
  void replace(const std::string& name, const std::string& content) const;
  /// With rank 0's content. A new file begins with the header.
  void append(const std::string& name, const std::string& header, const std::string& content) const;
  /// Puts rank 0's few bytes in place of others. Returns false if that fails, or the file has not this size.
  bool overwrite(const std::string& name, std::size_t size, std::size_t offset, const std::string& bytes) const;

private:
  /// On one rank: the results that exist, but for the summary and the checkpoints.
  std::vector<std::string> result_names() const;
  std::vector<std::string> mode_names() const;
  /// On one rank. Users may have files of these names beside the results of cases that write none.
  bool is_own_table(const std::string& name, const std::string& start) const;

  std::filesystem::path path_;
  MPI_Comm comm_;
  FolderLock lock_;
};

} // namespace emapr
