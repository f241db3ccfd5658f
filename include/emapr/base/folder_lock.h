#pragma once

#include <filesystem>

namespace emapr {

/// Keeps other processes that ask for it out of a folder. The system lifts it when its holder dies, in whatever way.
class FolderLock {
public:
  enum class Result { held, busy, unsupported };

  FolderLock() = default;
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  /// Throws a std::filesystem::filesystem_error if the folder cannot be written.
  Result acquire(const std::filesystem::path& folder);

private:
  std::filesystem::path file_;
  int descriptor_ = -1;
};

} // namespace emapr
