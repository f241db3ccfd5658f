#include <emapr/base/error.h>
#include <emapr/base/files.h>
#include <emapr/base/log.h>
#include <emapr/base/mpi.h>

#include <algorithm>
#include <utility>

namespace emapr {

Log::Log(MPI_Comm comm, std::ostream* screen) : comm_(comm), speaks_(mpi::rank(comm) == 0), screen_(screen) {}

void Log::copy_to(const std::filesystem::path& path) {
  file_ = path;
  write_file();
}

void Log::line(const std::string& text) {
  if (speaks_ && screen_ != nullptr)
    *screen_ << text << std::endl;
  file_only(text);
}

void Log::release_warnings() {
  for (const std::string& text : std::exchange(held_, {}).value_or(std::vector<std::string>()))
    if (std::find(warnings_.begin(), warnings_.end(), text) == warnings_.end())
      warning(text);
}

void Log::warning(const std::string& text) {
  if (held_)
    return held_->push_back(text);
  if (speaks_)
    warnings_.push_back(text);
  line("Warning: " + text);
}

void Log::show_on(std::ostream* screen) {
  screen_ = screen;
  if (speaks_ && screen_ != nullptr)
    *screen_ << unwritten_ << std::flush;
}

void Log::file_only(const std::string& text) {
  if (speaks_)
    unwritten_ += text + '\n';
  write_file();
}

// The other ranks are not here to share an error, so it waits for check_file.
void Log::write_file() {
  if (!file_ || unwritten_.empty())
    return;
  try {
    if (!file_->empty())
      append_to_file(*file_, "", unwritten_);
    unwritten_.clear();
  } catch (const RunError& error) {
    failure_ = error.what();
  }
}

void Log::check_file() const {
  agree_on_errors(comm_, [&] {
    if (!failure_.empty())
      throw RunError(failure_);
  });
}

} // namespace emapr
