#include <emapr/base/error.h>
#include <emapr/base/files.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/output/folder.h>

#include <unistd.h>

#include <cstring>
#include <fstream>

namespace emapr {
namespace {

namespace fs = std::filesystem;

/// Removes the files of a folder that `name_of` gives for some number.
void remove_numbered(const fs::path& path, const std::function<std::string(int)>& name_of) {
  const fs::path folder = (path / name_of(0)).parent_path();
  if (!fs::is_directory(folder))
    return;
  for (const auto& entry : fs::directory_iterator(folder)) {
    const std::string name = entry.path().filename().string();
    const std::size_t digits = std::min(name.find_first_of("0123456789"), name.size());
    if (entry.path() == path / name_of(static_cast<int>(std::strtol(name.c_str() + digits, nullptr, 10))))
      fs::remove(entry.path());
  }
}

void remove_earlier_run(const fs::path& path) {
  // parameters.prm may be the very case that runs, so it stays until it is replaced.
  for (const char* name : {OutputFolder::statistics, OutputFolder::summary, OutputFolder::averages, OutputFolder::log})
    fs::remove(path / name);
  for (const std::string series : {OutputFolder::solution, OutputFolder::walls}) {
    fs::remove(path / (series + ".pvd"));
    remove_numbered(path, [&](int step) { return OutputFolder::field_file(series, step); });
  }
  remove_numbered(path, OutputFolder::line_file);
}

} // namespace

void OutputFolder::open(bool overwrite) {
  const auto refuse = [&](const std::string& cause) {
    throw InputError("the output folder '" + path_.string() + "' " + cause +
                     ". Name another with --output or 'output/directory'.");
  };
  agree_on_errors(comm_, [&] {
    if (mpi::rank(comm_) != 0)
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

std::string OutputFolder::field_file(const std::string& series, int step) {
  return format("fields/%s-%06d.vtu", series.c_str(), step);
}

std::string OutputFolder::line_file(int number) {
  return format("lines/line-%d.csv", number);
}

void OutputFolder::replace(const std::string& name, const std::string& content) const {
  replace_together(name, mpi::rank(comm_) == 0 ? content : "");
}

void OutputFolder::replace_together(const std::string& name, const std::string& part) const {
  const std::int64_t offset = mpi::sum_before(static_cast<std::int64_t>(part.size()), comm_);
  DraftFile draft(path_ / name, comm_);
  draft.write(offset, part);
  draft.commit();
}

void OutputFolder::append(const std::string& name, const std::string& header, const std::string& content) const {
  agree_on_errors(comm_, [&] {
    if (mpi::rank(comm_) == 0)
      append_to_file(path_ / name, header, content);
  });
}

} // namespace emapr
