#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/output/screen.h>
#include <emapr/solver/cost_model.h>
#include <emapr/time/cfl.h>
#include <emapr/time/step_control.h>

namespace emapr {
namespace {

std::string duration_text(double seconds) {
  if (seconds < 59.5)
    return format(seconds < 10 ? "%.1f s" : "%.0f s", seconds);
  return seconds < 3600 ? format("%.1f min", seconds / 60) : format("%.1f h", seconds / 3600);
}

std::string count_text(std::int64_t count, const std::string& noun) {
  return with_commas(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string time_text(const TimeSettings& time, bool adapts) {
  if (time.is_steady())
    return time.convection == Linearization::extrapolated ? "steady" : "steady, " + to_string(time.convection);
  const std::string steps =
      time.max_cfl > 0 ? format("steps of CFL %g and length %g at most", time.max_cfl, time.step)
      : adapts         ? format("steps of length %g at most", time.step)
                       : count_text(count_steps(time), "step") + format(" of %g", std::min(time.step, time.end));
  return format("%s, %s, %s to t = %g", to_string(time.scheme).c_str(), to_string(time.convection).c_str(),
                steps.c_str(), time.end);
}

std::string part_text(const BoundaryLabel& label, const std::string& role) {
  return format("%3d %-12s %-9s", label.id, on_one_line(label.name).c_str(), role.c_str());
}

std::string rounded_text(Point direction, int dim) {
  for (double& component : direction)
    component = std::round(1e3 * component) / 1e3 + 0.0;
  return to_string(direction, dim);
}

/// For the mean of a surface's normal.
std::string direction_text(const Point& normal, int dim) {
  return norm(normal) > 0.999 ? "a flux counts along " + rounded_text(normal, dim)
                              : "a flux counts along the file's normals, whose mean is " + rounded_text(normal, dim);
}

std::string turn_text(const PeriodicSide& side, int dim) {
  if (!side.is_turned())
    return "";
  return format(", turned by %.6g degrees", side.motion.rotation.angle() * 180 / M_PI) +
         (dim == 3 ? " about " + rounded_text(side.motion.rotation.axis(), dim) : "");
}

const char* region_text(RegionType type, bool keeps_solids) {
  return type == RegionType::solid    ? (keeps_solids ? "solid" : "left out")
         : type == RegionType::porous ? "porous"
                                      : "fluid";
}

std::string scalar_text(const PhysicalProperties& physics, const ScalarProperties& scalar, int dim) {
  return (scalar.is_temperature() ? "" : scalar.name + ", ") +
         (scalar.diffusivity.variables() != 0 ? "variable diffusivity"
                                              : format("diffusivity %g", scalar.diffusivity({}, 0)[0])) +
         (physics.is_buoyant(scalar) ? ", expansion times gravity " + to_string(scalar.expansion * physics.gravity, dim)
                                     : ", no buoyancy") +
         (scalar.transport == Transport::bounded ? ", bounded" : "");
}

/// The boundaries, the inner faces and the regions.
void print_parts(const std::function<void(const char*, const std::string&)>& item, const Problem& problem,
                 const MeshReport& report) {
  const Space& space = problem.space;
  const BoundaryConditions& boundary = problem.boundary;
  const Mesh& mesh = space.mesh();
  for (std::size_t b = 0; b < mesh.boundaries.size(); ++b) {
    const BoundaryCondition& condition = boundary.conditions()[b];
    item(b == 0 ? "boundaries" : "",
         part_text(mesh.boundaries[b], condition.flow_rate.is_set() ? "flow rate" : to_string(condition.type)) +
             format(" %s %.6g", mesh.dim == 2 ? "length" : "area", space.measures().boundary_areas[b]) +
             (mesh.periodic_sign(static_cast<int>(b)) > 0 ? turn_text(mesh.periodic_sides[b], mesh.dim) : "") +
             (condition.circuit.is_set() ? ", with a circuit" : ""));
  }
  for (std::size_t s = 0; s < mesh.surfaces.size(); ++s)
    item(s == 0 ? "inner faces" : "",
         part_text(mesh.surfaces[s], "open") +
             format(" %s %.6g, %s", mesh.dim == 2 ? "length" : "area", space.measures().surface_areas[s],
                    direction_text(space.measures().surface_normals[s], mesh.dim).c_str()));
  for (std::size_t r = 0; r < report.regions.size() && report.regions.size() > 1; ++r) {
    const MeshReport::Region& region = report.regions[r];
    item(r == 0 ? "regions" : "", part_text(region.label, region_text(region.type, mesh.has_solids)) + " " +
                                      count_text(region.n_cells, "cell") + " in the file");
  }
}

} // namespace

void print_header(Log& log, const Case& settings, const Problem& problem, const MeshReport& report) {
  const Space& space = problem.space;
  const Mesh& mesh = space.mesh();
  const int n_ranks = mpi::size(space.comm());
  const auto item = [&](const char* label, const std::string& text) {
    log.line(format("  %-12s%s", label, text.c_str()));
  };
  log.line("emapr " + version() + " on " + count_text(n_ranks, "rank") + ": " + settings.file.string());
  item("mesh", count_text(mesh.n_global_cells, "cell") +
                   format(" in %dD, %s %.6g", mesh.dim, mesh.dim == 2 ? "area" : "volume", space.measures().volume));
  print_parts(item, problem, report);
  const Discretization& method = settings.discretization;
  const PhysicalProperties& physics = settings.physics;
  const bool has_alpha = method.reconstructs() && method.formulation == Formulation::emapr;
  const std::string damping = method.stabilization > 0 ? format(", stabilization %g", method.stabilization) : "";
  item("method",
       format("%s, %s element, order %d%s%s, %s%s", to_string(method.formulation).c_str(),
              to_string(method.element).c_str(), method.order,
              has_alpha ? format(", alpha %g", method.alpha).c_str() : "", damping.c_str(),
              physics.viscosity_law.is_set() ? "variable viscosity" : format("viscosity %g", physics.viscosity).c_str(),
              physics.density != 1 ? format(", density %g", physics.density).c_str() : ""));
  for (const ScalarProperties& scalar : physics.scalars)
    item(scalar.is_temperature() ? "heat" : "scalar", scalar_text(physics, scalar, mesh.dim));
  if (const Point& rotation = settings.physics.rotation; norm(rotation) > 0)
    item("rotation", mesh.dim == 2 ? format("%g", rotation[2]) : to_string(rotation, 3));
  item("size", count_text(space.n_full_unknowns(), "unknown") + "; " +
                   count_text(space.n_shrunken_unknowns(), "unknown") + " after shrinking");
  item("time", time_text(settings.time, settings.accuracy.adapts()));
  if (const AccuracySettings& accuracy = settings.accuracy; accuracy.adapts())
    item("accuracy",
         format("%g of ", accuracy.tolerance) + (accuracy.goal.empty() ? "each field" : quote(accuracy.goal)));
  item("solver",
       format("%s, tolerance %g", to_string(problem.solver.preconditioner()).c_str(), settings.solver.tolerance));
  item("memory",
       "about " + bytes_to_string(problem.solver.choice().estimated_bytes(settings.output.field_interval.has_value())));
  item("output", settings.output.directory.empty() ? "none" : settings.output.directory.string());
  for (const std::string& note : report.notes)
    log.line(note);
  if (mesh.forest && report.wall_gap > 1e-14 * space.measures().diameter / settings.mesh.scale)
    log.line(format("New nodes will lie on the geometry to about %.1e.", *report.wall_gap * settings.mesh.scale));
  else if (mesh.forest && !settings.mesh.box && !report.wall_gap)
    log.line(
        "The mesh has no geometry behind it, so its walls count as exact, with their facets and curves as they are.");
  for (const std::string& warning : report.warnings)
    log.warning(warning);
}

// A line at each tenth of the run. Between them, lines start two seconds apart and thin out to one a minute.
void Progress::after_step(const Stepper& stepper) {
  const State& state = stepper.state();
  const Space& space = stepper.problem().space;
  const bool is_first = !std::exchange(has_heading_, true);
  // A new mesh makes its own choice.
  const bool has_same_mesh = std::exchange(n_cells_, space.mesh().n_global_cells) == space.mesh().n_global_cells;
  if (std::exchange(preconditioner_, stepper.problem().solver.preconditioner()) !=
          stepper.problem().solver.preconditioner() &&
      has_same_mesh)
    log_.line(format("%sThe solver has changed to %s in step %d, to save iterations.", is_first ? "\n" : "",
                     to_string(preconditioner_).c_str(), state.step));
  if (time_.is_steady())
    return log_.line(format("%s%10d  ", is_first ? "\n" : "", state.step) + trim(stepper.remark()));

  const double now = wall_time();
  const auto tenths = [&](double t) { return std::floor(10 * t / time_.end + 1e-9); };
  const bool is_late = now - last_line_ > std::clamp(0.1 * (now - start_), 2.0, 60.0);
  if (!mpi::any(is_first || tenths(state.time) > tenths(last_time_) || is_late, space.comm()))
    return;
  // The first step also sets the solver up, so it says nothing of the others.
  const double left = (now - last_line_) / (state.time - last_time_) * (time_.end - state.time);
  if (is_first)
    log_.line(format("\n%10s %12s %9s %11s %10s", "step", "time", "CFL", "iterations", "time left") +
              (adapts_ ? "    unknowns" : ""));
  log_.line(format("%10d %12.6g %9.3g %11d %10s", state.step, state.time, cfl_number(space, state), state.iterations,
                   is_first ? "" : duration_text(left).c_str()) +
            (adapts_ ? format(" %11s", with_commas(space.n_full_unknowns()).c_str()) : ""));
  last_line_ = now;
  last_time_ = state.time;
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
  const double step = report.stepper.seconds_per_step();
  log.line(format("%s after %s in %s, %s a step, peak memory %s", to_string(report.status).c_str(),
                  count_text(report.stepper.state().step, "step").c_str(), duration_text(total).c_str(),
                  (step < 0.9995 ? format("%.3g ms", 1e3 * step) : duration_text(step)).c_str(),
                  bytes_to_string(mpi::sum(peak_memory(), report.space.comm())).c_str()));
}

} // namespace emapr
