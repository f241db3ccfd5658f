#include <emapr/base/log.h>
#include <emapr/base/mpi.h>

namespace emapr {

Log::Log(MPI_Comm comm, std::ostream* screen) : speaks_(mpi::rank(comm) == 0), screen_(screen) {}

void Log::copy_to(const std::filesystem::path& path) {
  if (!speaks_)
    return;
  file_.open(path);
  file_ << before_file_ << std::flush;
  before_file_.clear();
}

void Log::line(const std::string& text) {
  if (speaks_ && screen_ != nullptr)
    *screen_ << text << std::endl;
  file_only(text);
}

void Log::file_only(const std::string& text) {
  if (file_.is_open())
    file_ << text << std::endl;
  else if (speaks_)
    before_file_ += text + '\n';
}

} // namespace emapr
