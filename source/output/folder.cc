#include <emapr/base/error.h>
#include <emapr/base/files.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/listing.h>
#include <emapr/output/folder.h>

#include <unistd.h>

#include <fstream>
#include <set>

namespace emapr {
namespace {

namespace fs = std::filesystem;

constexpr std::array field_series{OutputFolder::solution, OutputFolder::walls};

NumberedName files_of(const std::string& series) {
  return [series](int step) { return OutputFolder::field_file(series, step); };
}

bool any_number(int /*number*/) {
  return true;
}

/// A link counts, even if it leads nowhere.
bool is_taken(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// The fields whose matrices a folder may have. Each scalar has a block with the velocity.
std::vector<std::string> block_names(const fs::path& folder) {
  const fs::path model = folder / OutputFolder::matrix_file("velocity", "");
  const std::string start = model.stem();
  std::set<std::string> names{"velocity", "pressure", "temperature"};
  if (fs::is_directory(model.parent_path()))
    for (const fs::directory_entry& entry : fs::directory_iterator(model.parent_path()))
      if (const std::string stem = entry.path().stem(); stem.rfind(start, 0) == 0)
        if (const std::string name = stem.substr(start.size());
            is_taken(folder / OutputFolder::matrix_file(name, name)))
          names.insert(name);
  return {names.begin(), names.end()};
}

std::string second_name(const std::string& name) {
  return "emapr-" + name;
}

} // namespace

fs::path spare_name(const fs::path& path) {
  for (int number = 1;; ++number)
    if (fs::path name = fs::path(path).replace_filename(
            format("%s-kept-%d%s", path.stem().c_str(), number, path.extension().c_str()));
        !is_taken(name))
      return name;
}

void OutputFolder::on_first_rank(const std::function<void()>& work) const {
  if (is_none())
    return;
  agree_on_errors(comm_, [&] {
    if (lock_.is_lost())
      throw RunError("another run has taken over the output folder '" + path_.string() +
                     "', since this one gave no sign of life for a while. Let that run go on.");
    try {
      if (mpi::rank(comm_) == 0)
        work();
    } catch (const fs::filesystem_error& error) {
      throw RunError("cannot change '" + error.path1().string() + "': " + error.code().message() +
                     ". Check the disk's free space and the folder's permissions.");
    }
  });
}

void OutputFolder::claim(Log& run_log) {
  const auto message = [&](const std::string& cause) {
    return "the output folder '" + path_.string() + "' " + cause + " with --output or 'output/directory'.";
  };
  on_first_rank([&] {
    bool is_ours = false;
    try {
      fs::create_directories(path_);
      if (access(path_.c_str(), W_OK | X_OK) != 0)
        throw fs::filesystem_error("", path_, {errno, std::generic_category()});
      is_ours = lock_.acquire(path_, [&] {
        run_log.line("Another run has claimed the output folder. Waiting up to 30 s to see whether it is alive.");
      });
    } catch (const fs::filesystem_error& error) {
      const std::error_code& code = error.code();
      if (code == std::errc::not_a_directory || code == std::errc::file_exists || code == std::errc::filename_too_long)
        throw InputError(message("cannot be used: " + code.message() + ". Name another"));
      throw RunError(message("cannot be written: " + code.message() + ". Mend that, or name another"));
    }
    if (!is_ours)
      throw InputError(message("is being written by another run. Wait for it, or name another"));
  });
}

void OutputFolder::remove_numbered(const NumberedName& name_of, const std::function<bool(int)>& is_unwanted) const {
  on_first_rank([&] {
    for (const int number : numbered_files(path_, name_of))
      if (is_unwanted(number))
        fs::remove(path_ / name_of(number));
  });
}

void OutputFolder::remove(const std::string& name) const {
  on_first_rank([&] { fs::remove(path_ / name); });
}

void OutputFolder::remove_drafts() const {
  on_first_rank([&] {
    for (const std::string& name :
         {std::string(summary), checkpoint_name(0), field_file(solution, 0), line_file(0), matrix_file("", "")})
      if (const fs::path folder = (path_ / name).parent_path(); fs::is_directory(folder))
        for (const fs::directory_entry& entry : fs::directory_iterator(folder))
          if (DraftFile::is_draft(entry.path()))
            fs::remove(entry.path());
  });
  // Version 0.1 gave all drafts of a file one name.
  const auto old_draft = [](const fs::path& name) {
    return (name.parent_path() / ("." + name.filename().string() + ".part")).string();
  };
  for (const char* name : {summary, parameters, averages})
    remove(old_draft(name));
  std::vector<NumberedName> numbered{checkpoint_name};
  for (const std::string series : field_series) {
    remove(old_draft(series + ".pvd"));
    numbered.push_back(files_of(series));
  }
  for (const NumberedName& name_of : numbered)
    remove_numbered([&](int step) { return old_draft(name_of(step)); }, any_number);
}

std::string OutputFolder::own_name(const std::string& name) const {
  return is_taken(path_ / second_name(name)) ? second_name(name) : name;
}

// The file of the second name is what later runs go by, so it must be there before the summary is.
void OutputFolder::spare_notes(Log& run_log) const {
  on_first_rank([&] {
    if (is_taken(path_ / summary)) {
      const fs::path kept = spare_name(path_ / summary);
      fs::rename(path_ / summary, kept);
      run_log.warning("the folder's summary.json is not emapr's, and is kept as '" + kept.string() + "'.");
    }
    for (const std::string name : {log, parameters})
      if (is_taken(path_ / name) && own_name(name) == name) {
        append_to_file(path_ / second_name(name), "", "");
        run_log.warning(format("'%s' stays as it is, since the folder has no summary.json of emapr's. The run's own is "
                               "'%s'.",
                               (path_ / name).c_str(), second_name(name).c_str()));
      }
  });
}

void OutputFolder::spare_results(bool may_rename, Log& run_log) const {
  on_first_rank([&] {
    std::vector<std::string> names = result_names();
    if (is_taken(path_ / summary))
      names.emplace_back(summary);
    if (names.empty())
      return;
    const fs::path example = spare_name(path_ / names.back());
    if (!may_rename)
      throw InputError(format("the output folder '%s' has no summary.json of emapr's, and the run would replace its "
                              "'%s'. Name another folder with --output, or have such files renamed with --overwrite.",
                              path_.c_str(), names.front().c_str()));
    for (const std::string& name : names)
      fs::rename(path_ / name, spare_name(path_ / name));
    run_log.warning(format("the output folder had no summary.json of emapr's, so its files with the names of results "
                           "are kept under others, such as '%s'.",
                           example.c_str()));
  });
}

bool OutputFolder::is_own_table(const std::string& name, const std::string& start) const {
  std::string header;
  return std::getline(std::ifstream(path_ / name), header) && header.rfind(start, 0) == 0;
}

std::vector<std::string> OutputFolder::mode_names() const {
  std::vector<std::string> names;
  for (const int number : numbered_files(path_, files_of(modes)))
    names.push_back(field_file(modes, number));
  if (!names.empty())
    names.push_back(std::string(modes) + ".pvd");
  if (is_own_table(eigenvalues, "mode,growth_rate,"))
    names.emplace_back(eigenvalues);
  return names;
}

void OutputFolder::remove_modes() const {
  on_first_rank([&] {
    for (const std::string& name : mode_names())
      fs::remove(path_ / name);
  });
}

std::vector<std::string> OutputFolder::result_names() const {
  std::vector<std::string> names;
  const auto add = [&](const std::string& name) {
    if (is_taken(path_ / name))
      names.push_back(name);
  };
  const auto add_numbered = [&](const NumberedName& name_of) {
    for (const int number : numbered_files(path_, name_of))
      names.push_back(name_of(number));
  };
  add(statistics);
  add(averages);
  add(adapted_mesh);
  for (const char* name : {wall_table, profiles, study})
    if (is_own_table(name, name == study ? "run," : "step,time,"))
      add(name);
  for (const std::string& name : mode_names())
    add(name);
  for (const std::string series : field_series) {
    add(series + ".pvd");
    add_numbered(files_of(series));
  }
  add_numbered(line_file);
  const std::vector<std::string> blocks = block_names(path_);
  for (const std::string& rows : blocks)
    for (const std::string& columns : blocks)
      add(matrix_file(rows, columns));
  return names;
}

// The checkpoints go before the results that they continue. parameters.prm may be the very case that runs.
void OutputFolder::clear_results() const {
  remove_numbered(checkpoint_name, any_number);
  remove(mesh_copy_name);
  on_first_rank([&] {
    for (const std::string& name : result_names())
      fs::remove(path_ / name);
  });
}

void OutputFolder::clear() const {
  clear_results();
  on_first_rank([&] {
    if (own_name(log) == log)
      fs::remove(path_ / log);
    else
      fs::resize_file(path_ / own_name(log), 0);
  });
}

void OutputFolder::flush(const std::vector<std::string>& names) const {
  on_first_rank([&] {
    std::set<fs::path> folders;
    for (const std::string& name : names) {
      flush_to_disk(path_ / name);
      folders.insert((path_ / name).parent_path());
    }
    for (const fs::path& folder : folders)
      flush_to_disk(folder);
  });
}

std::string OutputFolder::field_file(const std::string& series, int step) {
  return format("fields/%s-%06d.vtu", series.c_str(), step);
}

std::string OutputFolder::matrix_file(const std::string& rows, const std::string& columns) {
  return "matrices/" + rows + "-" + columns + ".mtx";
}

std::string OutputFolder::line_file(int number) {
  return format("lines/line-%d.csv", number);
}

void OutputFolder::replace(const std::string& name, const std::string& content) const {
  on_first_rank([&] {
    DraftFile draft(path_ / name, MPI_COMM_SELF);
    draft.write(0, content);
    draft.commit();
  });
}

void OutputFolder::append(const std::string& name, const std::string& header, const std::string& content) const {
  on_first_rank([&] { append_to_file(path_ / name, header, content); });
}

bool OutputFolder::overwrite(const std::string& name, std::size_t size, std::size_t offset,
                             const std::string& bytes) const {
  bool is_written = false;
  if (std::error_code ignored; mpi::rank(comm_) == 0 && fs::file_size(path_ / name, ignored) == size) {
    std::fstream file(path_ / name, std::ios::in | std::ios::out | std::ios::binary);
    file.seekp(static_cast<std::streamoff>(offset)) << bytes;
    file.close();
    is_written = file.good();
  }
  return mpi::any(is_written, comm_);
}

} // namespace emapr
