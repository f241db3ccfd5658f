#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/output/earlier_run.h>
#include <emapr/study/study_folder.h>

#include <fstream>

namespace emapr {
namespace {

namespace fs = std::filesystem;

bool stays_with_its_run(const fs::path& name) {
  return name == OutputFolder::summary || name == OutputFolder::log || name == OutputFolder::parameters ||
         name == study_record_name || name.string()[0] == '.';
}

/// Field files and checkpoints are large, and are never changed in place.
void link_or_copy(const fs::path& from, const fs::path& to) {
  fs::create_directories(to.parent_path());
  std::error_code failure;
  const bool may_link = from.extension() == ".vtu" || from.parent_path().filename() == "checkpoint";
  if (may_link)
    fs::create_hard_link(from, to, failure);
  // A file that is still there is the user's.
  if (!may_link || failure)
    fs::copy_file(from, to, fs::copy_options::skip_existing);
}

} // namespace

std::string StudyFolder::run_name(int run) {
  return format("runs/%03d", run);
}

std::vector<StudyRow> StudyFolder::earlier_rows() const {
  std::vector<StudyRow> rows;
  for (int run = 1; start_ != Start::overwrite; ++run) {
    std::string text;
    if (mpi::rank(folder_.comm()) == 0)
      std::getline(std::ifstream(path_of(run) / study_record_name), text, '\0');
    mpi::broadcast(text, 0, folder_.comm());
    const std::vector<StudyRow> more = read_study_record(text);
    if (more.empty() || more.back().run != run)
      break;
    rows.insert(rows.end(), more.begin(), more.end());
  }
  const std::string folder = "the output folder '" + folder_.path().string() + "' holds ";
  if (start_ == Start::refuse_checkpoints && (!rows.empty() || !checkpoint_steps(path_of(1), folder_.comm()).empty()))
    throw InputError(folder + "a study. Continue it with --resume, discard it with --overwrite, or name another folder "
                              "with --output.");
  for (const std::string& key :
       start_ == Start::resume ? keys_changed_since(settings_, folder_) : std::vector<std::string>())
    if (key != "study/values")
      throw InputError(folder + "results for another " + quote(key) +
                       ". Undo that change, discard them with --overwrite, or name another folder with --output.");
  return rows;
}

// Only what emapr has written goes, and a folder only if that leaves it empty.
void StudyFolder::remove_run(int run) const {
  const OutputFolder own(path_of(run), folder_.comm());
  if (!is_folder_of_a_run(own))
    return;
  own.remove(study_record_name);
  own.clear();
  own.remove_drafts();
  own.on_first_rank([&] {
    std::error_code is_not_empty;
    for (const char* name :
         {OutputFolder::parameters, OutputFolder::summary, "fields", "checkpoint", "lines", "matrices", ""})
      fs::remove(own.path() / name, is_not_empty);
  });
}

void StudyFolder::open(const RunReport& report, int n_kept_runs) {
  folder_.claim(log_);
  spare_folder(folder_, start_, log_);
  write_summary(folder_, report);
  // The next run may have a checkpoint to go on from.
  const int last_kept = start_ == Start::resume ? n_kept_runs + 1 : 0;
  int n_runs = 0;
  folder_.on_first_rank([&] {
    for (const int run : numbered_files(folder_.path(), run_name))
      n_runs = run;
  });
  for (auto run = static_cast<int>(mpi::max(n_runs, folder_.comm())); run > last_kept; --run)
    remove_run(run);
  if (start_ != Start::resume)
    folder_.clear();
  folder_.remove_drafts();
  log_.copy_to(folder_.path() / folder_.own_name(OutputFolder::log));
  folder_.replace(folder_.own_name(OutputFolder::parameters), settings_.values_in_force);
}

void StudyFolder::write_table(const std::vector<StudyRow>& rows) const {
  const VariedConstant& constant = settings_.study.constant.value();
  TableFile(OutputFolder::study)
      .replace(folder_,
               study_table(rows, constant.name, constant.changes_unknowns() || constant.keys.count("time/step") > 0));
}

void StudyFolder::record(const std::vector<StudyRow>& rows) const {
  EMAPR_ASSERT(!rows.empty() && !rows.back().is_fold());
  const auto last_run = std::find_if_not(rows.rbegin() + 1, rows.rend(), std::mem_fn(&StudyRow::is_fold));
  folder_.replace(run_name(rows.back().run) + '/' + study_record_name, study_record({last_run.base(), rows.end()}));
  write_table(rows);
  log_.check_file();
}

void StudyFolder::publish(const std::vector<StudyRow>& rows, const JsonMembers& members) const {
  EMAPR_ASSERT(!rows.empty() && !rows.back().is_fold());
  const fs::path last = path_of(rows.back().run);
  folder_.clear_results();
  write_table(rows);
  folder_.on_first_rank([&] {
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator(last))
      if (entry.is_regular_file() && !stays_with_its_run(entry.path().filename()))
        link_or_copy(entry.path(), folder_.path() / entry.path().lexically_relative(last));
  });
  write_extended_summary(folder_, last, members);
}

} // namespace emapr
