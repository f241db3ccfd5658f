#include <emapr/base/error.h>
#include <emapr/base/interrupt.h>
#include <emapr/base/text.h>
#include <emapr/input/match_mesh.h>
#include <emapr/mesh/make_mesh.h>
#include <emapr/mesh/periodic.h>
#include <emapr/output/screen.h>

#include <emapr/simulation.h>
#include <emapr/solver/cost_model.h>

namespace emapr {
namespace {

Mesh checked_mesh(const Case& settings, MPI_Comm comm) {
  MeshRequest request;
  request.check_size = [&](int dim, double n_cells) {
    check_dimension(settings, dim);
    check_size(settings, dim, n_cells, comm);
  };
  request.curved = settings.discretization.order > 1 && settings.discretization.element == ElementKind::bubble;
  request.conditions = [&](const std::vector<BoundaryLabel>& labels) {
    return conditions_by_boundary(settings, labels);
  };
  Mesh mesh = make_mesh(settings.mesh, comm, request);
  join_periodic_sides(periodic_pairs(settings, mesh.boundaries), mesh);
  return mesh;
}

} // namespace

Simulation::Simulation(Case settings, MPI_Comm comm, Log& log)
    : settings_(std::move(settings)), log_(log), mesh_(checked_mesh(settings_, comm)),
      space_(mesh_, settings_.discretization, conditions_by_boundary(settings_, mesh_.boundaries)),
      boundary_(space_, conditions_by_boundary(settings_, mesh_.boundaries), log),
      folder_(settings_.output.directory, comm), results_({settings_, space_, boundary_}, folder_, timings_),
      stepper_(make_stepper({settings_, space_, boundary_, timings_, results_.watched_cells()})) {
  print_header(log, settings_, space_, boundary_, *stepper_);
}

void Simulation::step_to_end() {
  Progress progress(log_, space_, settings_.time);
  const FlowState& state = stepper_->state();
  stepper_->start();
  results_.record(state);
  while (!stepper_->is_finished()) {
    if (is_interrupted(mesh_.comm))
      return results_.write_row(state);
    try {
      stepper_->advance(results_.schedule());
    } catch (const SharedError&) {
      results_.write_row(state);
      throw;
    }
    progress.after_step(*stepper_);
    results_.record(state);
  }
  results_.finish(state);
}

void Simulation::run(bool overwrite) {
  folder_.open(overwrite);
  log_.copy_to(folder_.path() / OutputFolder::log);
  folder_.replace(OutputFolder::parameters, settings_.values_in_force);
  RunReport report{space_, *stepper_, timings_, "running", ""};
  write_summary(folder_, report);

  const auto stop = [&](const char* status, const std::string& cause) {
    report.status = status;
    report.message =
        format("%s: the run stopped after step %d, t = %g: %s\nThe results so far are in '%s'.", settings_.file.c_str(),
               stepper_->state().step, stepper_->state().time, cause.c_str(), folder_.path().c_str());
    log_.file_only("Error: " + report.message);
  };
  try {
    step_to_end();
    report.status = "done";
    if (!stepper_->is_finished())
      stop("interrupted", "it was interrupted.");
  } catch (const SharedError& error) {
    stop("failed", error.what());
  }
  print_timings(log_, report);
  write_summary(folder_, report);
  if (!report.message.empty())
    throw RunError(report.message);
}

} // namespace emapr
