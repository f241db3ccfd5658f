#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/text.h>
#include <emapr/input/match_mesh.h>
#include <emapr/mesh/make_mesh.h>
#include <emapr/output/field_files.h>
#include <emapr/output/screen.h>
#include <emapr/output/statistics_file.h>
#include <emapr/simulation.h>
#include <emapr/solver/cost_model.h>

namespace emapr {
namespace {

Mesh checked_mesh(const Case& settings, MPI_Comm comm) {
  return make_mesh(settings.mesh, comm, [&](int dim, double n_cells) {
    check_dimension(settings, dim);
    check_size(settings, dim, n_cells, comm);
  });
}

} // namespace

Simulation::Simulation(Case settings, MPI_Comm comm, Log& log)
    : settings_(std::move(settings)), log_(log), mesh_(checked_mesh(settings_, comm)),
      space_(mesh_, settings_.discretization),
      boundary_(space_, conditions_by_boundary(settings_, mesh_.boundaries), log),
      statistics_({settings_, space_, boundary_}), stepper_(settings_, space_, boundary_, timings_) {
  print_header(log, settings_, space_, boundary_, stepper_);
}

void Simulation::step_to_end(const OutputFolder& folder) {
  const OutputSettings& output = settings_.output;
  const auto has_row = [&](int step) { return stepper_.grid().is_due(step, output.statistics_interval); };
  const auto has_fields = [&](int step) {
    return output.field_interval && stepper_.grid().is_due(step, *output.field_interval);
  };
  const auto wants_pressure = [&](int step) {
    return has_fields(step) || (has_row(step) && statistics_.needs_pressure());
  };

  StatisticsFile statistics_file(folder);
  FieldFiles field_files(space_, folder);
  Progress progress(log_, space_);
  const auto write_row = [&] {
    const Timings::Section section(timings_, "statistics");
    statistics_file.write(statistics_.row(stepper_.state()));
  };
  stepper_.start();
  while (true) {
    const FlowState& state = stepper_.state();
    const bool must_stop = is_interrupted(mesh_.comm);
    const bool writes_row = has_row(state.step) || must_stop;
    if (writes_row)
      write_row();
    if (has_fields(state.step)) {
      const Timings::Section section(timings_, "field files");
      field_files.write(state);
    }
    if (stepper_.is_finished() || must_stop)
      return;
    try {
      stepper_.advance(wants_pressure);
    } catch (const SharedError&) {
      if (!writes_row)
        write_row();
      throw;
    }
    progress.after_step(stepper_);
  }
}

void Simulation::run(bool overwrite) {
  const OutputFolder folder(settings_.output.directory, overwrite, mesh_.comm);
  log_.copy_to(folder.path() / OutputFolder::log);
  folder.replace(OutputFolder::parameters, settings_.values_in_force);
  RunReport report{space_, stepper_, timings_, "running", ""};
  write_summary(folder, report);

  const auto stop = [&](const char* status, const std::string& cause) {
    report.status = status;
    report.message =
        format("%s: the run stopped after step %d, t = %g: %s\nThe results so far are in '%s'.", settings_.file.c_str(),
               stepper_.state().step, stepper_.state().time, cause.c_str(), folder.path().c_str());
    log_.file_only("Error: " + report.message);
  };
  try {
    step_to_end(folder);
    report.status = "done";
    if (!stepper_.is_finished())
      stop("interrupted", "it was interrupted.");
  } catch (const SharedError& error) {
    stop("failed", error.what());
  }
  print_timings(log_, report);
  write_summary(folder, report);
  if (!report.message.empty())
    throw RunError(report.message);
}

} // namespace emapr
