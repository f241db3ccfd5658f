#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/output/folder.h>

#include <unistd.h>

#include <cstring>
#include <fstream>

namespace emapr {
namespace {

namespace fs = std::filesystem;

void remove_earlier_run(const fs::path& path) {
  // parameters.prm may be the very case that runs, so it stays until it is replaced.
  for (const char* name :
       {OutputFolder::statistics, OutputFolder::summary, OutputFolder::collection, OutputFolder::log})
    fs::remove(path / name);
  if (!fs::is_directory(path / OutputFolder::fields))
    return;
  for (const auto& entry : fs::directory_iterator(path / OutputFolder::fields)) {
    const std::string name = entry.path().filename().string();
    const std::size_t digits = std::min(name.find_first_of("0123456789"), name.size());
    const auto step = static_cast<int>(std::strtol(name.c_str() + digits, nullptr, 10));
    if (entry.path() == path / OutputFolder::field_file(step))
      fs::remove(entry.path());
  }
}

[[noreturn]] void fail_to_write(const fs::path& path, const std::string& cause) {
  throw RunError("cannot write '" + path.string() + "': " + cause +
                 ". Check the disk's free space and the folder's permissions.");
}

void write_text(const fs::path& path, const std::string& content, std::ios::openmode mode) {
  std::ofstream file(path, mode);
  file << content;
  file.close();
  if (!file)
    fail_to_write(path, std::strerror(errno));
}

} // namespace

OutputFolder::OutputFolder(fs::path path, bool overwrite, MPI_Comm comm) : path_(std::move(path)), comm_(comm) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError("the output folder '" + path_.string() + "' " + cause +
                     ". Name another with --output or 'output/directory'.");
  };
  agree_on_errors(comm, [&] {
    if (mpi::rank(comm) != 0)
      return;
    try {
      if (!overwrite && fs::exists(path_ / "checkpoint"))
        refuse("holds a checkpoint, and --overwrite was not given");
      fs::create_directories(path_);
      if (access(path_.c_str(), W_OK | X_OK) != 0)
        refuse(std::string("cannot be written: ") + std::strerror(errno));
      remove_earlier_run(path_);
    } catch (const fs::filesystem_error& error) {
      refuse("cannot be used: " + error.code().message());
    }
  });
}

std::string OutputFolder::field_file(int step) {
  return format("%s/solution-%06d.vtu", fields, step);
}

void OutputFolder::create(const std::string& name) const {
  agree_on_errors(comm_, [&] {
    if (mpi::rank(comm_) != 0)
      return;
    std::error_code reported_by_the_write;
    fs::create_directories((path_ / name).parent_path(), reported_by_the_write);
    write_text(path_ / name, "", std::ios::trunc);
  });
}

void OutputFolder::replace(const std::string& name, const std::string& content) const {
  agree_on_errors(comm_, [&] {
    if (mpi::rank(comm_) != 0)
      return;
    const fs::path draft = path_ / ("." + name + ".part");
    write_text(draft, content, std::ios::trunc);
    std::error_code error;
    fs::rename(draft, path_ / name, error);
    if (error)
      fail_to_write(path_ / name, error.message());
  });
}

void OutputFolder::append(const std::string& name, const std::string& content) const {
  agree_on_errors(comm_, [&] {
    if (mpi::rank(comm_) == 0)
      write_text(path_ / name, content, std::ios::app);
  });
}

} // namespace emapr
