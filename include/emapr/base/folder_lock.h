#pragma once

#include <filesystem>
#include <functional>
#include <memory>

namespace emapr {

class Lease;

/// Keeps other processes that ask for it out of a folder, on any machine. It is a lock of the system, which ends when
/// its holder dies, and a Lease for the file systems whose locks hold on one machine only, or not at all.
class FolderLock {
public:
  FolderLock();
  ~FolderLock();
  FolderLock(const FolderLock&) = delete;
  FolderLock& operator=(const FolderLock&) = delete;

  /// False if another process has the folder. Calls `on_wait` before it waits to learn whether one is still alive.
  /// Throws a std::filesystem::filesystem_error if the folder cannot be written.
  bool acquire(const std::filesystem::path& folder, const std::function<void()>& on_wait);

  /// As its end does.
  void release();

  /// Whether another process has taken the folder since.
  bool is_lost() const;

private:
  enum class Result { held, busy, unsupported };

  Result lock_file();

  std::filesystem::path file_;
  int descriptor_ = -1;
  std::unique_ptr<Lease> lease_;
};

} // namespace emapr
