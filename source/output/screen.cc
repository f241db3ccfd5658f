#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/output/screen.h>
#include <emapr/solver/cost_model.h>
#include <emapr/time/cfl.h>

namespace emapr {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 59.5)
    return format(seconds < 10 ? "%.1f s" : "%.0f s", seconds);
  return seconds < 3600 ? format("%.1f min", seconds / 60) : format("%.1f h", seconds / 3600);
}

std::string count_text(std::int64_t count, const std::string& noun) {
  std::string digits = std::to_string(count);
  for (auto comma = static_cast<int>(digits.size()) - 3; comma > 0; comma -= 3)
    digits.insert(comma, ",");
  return digits + " " + noun + (count == 1 ? "" : "s");
}

} // namespace

void print_header(Log& log, const Case& settings, const Space& space, const BoundaryConditions& boundary,
                  const TimeStepper& stepper) {
  const Mesh& mesh = space.mesh();
  const int n_ranks = mpi::size(space.comm());
  const auto item = [&](const char* label, const std::string& text) {
    log.line(format("  %-12s%s", label, text.c_str()));
  };
  log.line("emapr " + version() + " on " + count_text(n_ranks, "rank") + ": " + settings.file.string());
  item("mesh", count_text(mesh.n_global_cells, "cell") +
                   format(" in %dD, %s %.6g", mesh.dim, mesh.dim == 2 ? "area" : "volume", space.measures().volume));
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b)
    item(b == 0 ? "boundaries" : "",
         format("%3d %-12s %-9s %s %.6g", mesh.boundaries[b].id, mesh.boundaries[b].name.c_str(),
                to_string(boundary.conditions()[b].type).c_str(), mesh.dim == 2 ? "length" : "area",
                space.measures().boundary_areas[b]));
  const Discretization& method = settings.discretization;
  const bool has_alpha = method.reconstructs() && method.formulation == Formulation::emapr;
  item("method", format("%s, %s element, order %d%s, viscosity %g", to_string(method.formulation).c_str(),
                        to_string(method.element).c_str(), method.order,
                        has_alpha ? format(", alpha %g", method.alpha).c_str() : "", settings.physics.viscosity));
  item("size", count_text(space.n_full_velocities() + space.n_full_pressures(), "unknown") + "; " +
                   count_text(space.n_shrunken_unknowns(), "unknown") + " after shrinking");
  item("time", format("%s, %s, %s of %g to t = %g", to_string(settings.time.scheme).c_str(),
                      to_string(settings.time.convection).c_str(), count_text(stepper.grid().n_steps(), "step").c_str(),
                      stepper.grid().length(1), settings.time.end));
  item("solver", format("%s, tolerance %g", to_string(stepper.preconditioner()).c_str(), settings.solver.tolerance));
  item("memory", "about " + bytes_to_string(estimated_memory(problem_size(space, method), stepper.preconditioner())));
  item("output", settings.output.directory.string());
}

// A line at each tenth of the run. Between them, lines start two seconds apart and thin out to one a minute.
void Progress::after_step(const TimeStepper& stepper) {
  const FlowState& state = stepper.state();
  const std::int64_t n_steps = stepper.grid().n_steps();
  const double now = wall_time();
  const bool is_new_tenth = std::int64_t{10} * state.step / n_steps > std::int64_t{10} * last_step_ / n_steps;
  const bool is_late = now - last_line_ > std::clamp(0.1 * (now - start_), 2.0, 60.0);
  if (!mpi::any(state.step == 1 || is_new_tenth || is_late, space_.comm()))
    return;

  // The first step also sets the solver up, so it says nothing of the others.
  const double left = (now - last_line_) / (state.step - last_step_) * static_cast<double>(n_steps - state.step);
  if (state.step == 1)
    log_.line(format("\n%10s %12s %9s %11s %10s", "step", "time", "CFL", "iterations", "time left"));
  log_.line(format("%10d %12.6g %9.3g %11d %10s", state.step, state.time,
                   cfl_number(space_, state.velocity, state.step_length), state.iterations,
                   state.step == 1 ? "" : duration_text(left).c_str()));
  last_line_ = now;
  last_step_ = state.step;
}

void print_timings(Log& log, const RunReport& report) {
  const double total = report.timings.elapsed();
  double rest = total;
  const auto item = [&](const std::string& name, double seconds) {
    log.line(format("  %-28s%9.2f s %4.0f%%", name.c_str(), seconds, 100 * seconds / total));
  };
  log.line("");
  for (const auto& [name, seconds] : report.timings.sections()) {
    item(name, seconds);
    rest -= seconds;
  }
  item("mesh, unknowns and the rest", rest);
  log.line(format("%s after %s in %s, %.3g ms a step, peak memory %s", report.status.c_str(),
                  count_text(report.stepper.state().step, "step").c_str(), duration_text(total).c_str(),
                  1e3 * report.stepper.seconds_per_step(),
                  bytes_to_string(mpi::sum(peak_memory(), report.space.comm())).c_str()));
}

} // namespace emapr
