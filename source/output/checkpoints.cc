#include <emapr/output/checkpoints.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/file.h>
#include <emapr/checkpoint/stored_flow.h>
#include <emapr/checkpoint/stored_mesh.h>
#include <emapr/output/mode_files.h>

namespace emapr {
namespace {

constexpr const char* findings_section = "findings/modes";

} // namespace

bool Checkpoints::restore(Stepper& stepper, Adapter& adapter, Results& results) {
  const Timings::Section section(timings_, "checkpoints");
  is_wanted_at_end_ = true;
  std::optional<FoundCheckpoint> found = newest_checkpoint(folder_.path(), folder_.comm(), log_);
  if (!found)
    return false;
  try {
    if (const std::string difference = difference_from(stepper.problem().space, found->contents); !difference.empty())
      throw InputError(difference);
    results.drop_unfit_reactions(found->contents);
    Archive archive(stepper.problem().space, std::move(found->contents));
    stepper.persist(archive);
    adapter.persist(archive);
    results.persist(archive, stepper.state());
    changes_ = case_.changes_since(archive, folder_);
    had_findings_ = archive.holds(findings_section);
  } catch (const InputError& error) {
    throw InputError(format("%s: cannot resume from '%s': %s.\nUndo that change; or start from its flow in another "
                            "output folder, with 'initial conditions/checkpoint'; or discard it with --overwrite.",
                            settings_.file.c_str(), found->path.c_str(), error.what()));
  }
  step_ = stepper.state().step;
  clock_at_last_ = wall_time();
  return true;
}

void Checkpoints::remove_damaged() const {
  folder_.remove_numbered(checkpoint_name, [&](int step) { return step > step_; });
}

bool Checkpoints::is_due(const Stepper& stepper) const {
  if (folder_.is_none())
    return false;
  if (stepper.is_finished() && (is_wanted_at_end_ || step_))
    return true;
  const std::optional<double>& interval = settings_.checkpoint.interval;
  return interval && mpi::any(wall_time() - clock_at_last_ >= *interval, folder_.comm());
}

void Checkpoints::write(Stepper& stepper, Adapter& adapter, Results& results) {
  const State& state = stepper.state();
  if (step_ == state.step || folder_.is_none())
    return;
  const Timings::Section section(timings_, "checkpoints");
  Archive archive(stepper.problem().space);
  std::string writer = "emapr " + version();
  archive.text("writer", writer);
  case_.store(archive);
  store_flow(archive, stepper.problem().space, state.velocity());
  stepper.persist(archive);
  adapter.persist(archive);
  results.persist(archive, state);
  if (const Findings* findings = results.findings()) {
    std::size_t n_modes = findings->spectrum.modes.size();
    archive.number(findings_section, n_modes);
    store_modes(findings->spectrum.modes, stepper.problem(), archive);
  }

  // A checkpoint must not outlive the results that lead up to it.
  results.flush(step_.value_or(-1));
  if (mpi::any(!mesh_copy_.empty(), folder_.comm()))
    folder_.replace(mesh_copy_name, std::exchange(mesh_copy_, {}));
  const std::filesystem::path path = folder_.path() / checkpoint_name(state.step);
  write_checkpoint(std::move(archive).release(), path, folder_.comm());
  try {
    read_checkpoint(path, folder_.comm());
  } catch (const InputError& error) {
    folder_.remove(checkpoint_name(state.step));
    throw RunError(format("the checkpoint '%s' did not read back as it was written: %s. Check the file system, or "
                          "write to another.",
                          path.c_str(), error.what()));
  }
  const std::optional<int> before = std::exchange(step_, state.step);
  folder_.remove_numbered(checkpoint_name, [&](int step) { return step != step_ && step != before; });
  clock_at_last_ = wall_time();
}

} // namespace emapr
