#include <emapr/checkpoint/listing.h>

#include <emapr/base/files.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/file.h>

namespace emapr {

std::string checkpoint_name(int step) {
  return format("checkpoint/step-%06d.ckpt", step);
}

std::vector<int> checkpoint_steps(const std::filesystem::path& folder, MPI_Comm comm) {
  std::vector<int> steps;
  agree_on_errors(comm, [&] {
    try {
      if (mpi::rank(comm) == 0)
        steps = numbered_files(folder, checkpoint_name);
    } catch (const std::filesystem::filesystem_error& error) {
      throw InputError("cannot look for checkpoints in '" + error.path1().string() + "': " + error.code().message() +
                       ".");
    }
  });
  steps = mpi::exchange(std::vector(mpi::size(comm), steps), comm).front();
  return {steps.rbegin(), steps.rend()};
}

std::optional<FoundCheckpoint> newest_checkpoint(const std::filesystem::path& folder, MPI_Comm comm, Log& log) {
  std::vector<std::string> faults;
  for (const int step : checkpoint_steps(folder, comm)) {
    const std::filesystem::path path = folder / checkpoint_name(step);
    try {
      FoundCheckpoint found{path, read_checkpoint(path, comm)};
      for (const std::string& fault : faults)
        log.warning(fault + " The one of step " + std::to_string(step) + " takes its place.");
      return found;
    } catch (const DamagedCheckpoint& error) {
      faults.push_back("the checkpoint '" + path.string() + "' is damaged: " + error.what() + ".");
    } catch (const InputError& error) {
      throw InputError("the checkpoint '" + path.string() + "' cannot be used: " + error.what() + ".");
    }
  }
  if (faults.empty())
    return std::nullopt;
  throw InputError(join(faults, "\nAlso, ") +
                   "\nThere is no other. Put back a copy, or start that run again with --overwrite.");
}

FoundCheckpoint find_checkpoint(const std::filesystem::path& path, MPI_Comm comm, Log& log) {
  std::error_code reported_by_reading;
  if (mpi::any(mpi::rank(comm) == 0 && std::filesystem::is_directory(path, reported_by_reading), comm)) {
    // The folder 'checkpoint' itself will do too.
    for (const std::filesystem::path& folder : {path, path / ".."})
      if (auto found = newest_checkpoint(folder, comm, log))
        return std::move(*found);
    throw InputError("the folder '" + path.string() +
                     "' holds no checkpoint. Run its case with 'checkpoint/at end = true'.");
  }
  try {
    return {path, read_checkpoint(path, comm)};
  } catch (const InputError& error) {
    throw InputError("the checkpoint '" + path.string() + "' cannot be used: " + error.what() +
                     ". Name another run's output folder, or a file in its folder 'checkpoint'.");
  }
}

} // namespace emapr
