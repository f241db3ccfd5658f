#include <emapr/base/folder_lock.h>

#include <emapr/base/files.h>
#include <emapr/base/lease.h>

#include <fcntl.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <fstream>
#include <thread>

namespace emapr {
namespace {

// The holder removes the file before it lets go, and a lock on a removed file keeps nobody out.
bool is_named(int descriptor, const std::filesystem::path& path) {
  struct stat opened {};
  struct stat named {};
  return fstat(descriptor, &opened) == 0 && stat(path.c_str(), &named) == 0 && opened.st_ino == named.st_ino;
}

/// The running kernel, which is what shares a local lock. Containers have host names of their own.
std::string this_machine() {
  std::string id;
  std::ifstream("/proc/sys/kernel/random/boot_id") >> id;
  return id.empty() ? random_token() : id;
}

} // namespace

FolderLock::FolderLock() = default;

bool FolderLock::acquire(const std::filesystem::path& folder, const std::function<void()>& on_wait) {
  file_ = folder / ".emapr.lock";
  const Result result = lock_file();
  if (result == Result::busy)
    return false;
  lease_ = std::make_unique<Lease>(folder / ".emapr.owner", this_machine(), Lease::Terms{});
  return lease_->acquire(result == Result::held, on_wait);
}

bool FolderLock::is_lost() const {
  return lease_ && lease_->is_lost();
}

// The lock is on a file, since NFS shares no lock on a folder between machines.
FolderLock::Result FolderLock::lock_file() {
  // The ranks of a killed mpirun outlive it by a second.
  for (int attempt = 0; attempt < 40; ++attempt) {
    descriptor_ = open(file_.c_str(), O_RDWR | O_CREAT | O_CLOEXEC, 0666);
    if (descriptor_ < 0)
      throw std::filesystem::filesystem_error("", file_, {errno, std::generic_category()});
    const int code = flock(descriptor_, LOCK_EX | LOCK_NB) == 0 ? 0 : errno;
    if (code == 0 && is_named(descriptor_, file_))
      return Result::held;
    if (code != 0 && code != EWOULDBLOCK && code != EINTR)
      return Result::unsupported;
    close(descriptor_);
    descriptor_ = -1;
    std::this_thread::sleep_for(std::chrono::milliseconds(50));
  }
  return Result::busy;
}

FolderLock::~FolderLock() {
  release();
}

void FolderLock::release() {
  lease_.reset();
  if (descriptor_ < 0)
    return;
  if (is_named(descriptor_, file_))
    unlink(file_.c_str());
  close(descriptor_);
  descriptor_ = -1;
}

} // namespace emapr
