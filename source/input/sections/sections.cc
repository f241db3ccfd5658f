#include <emapr/base/text.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/sections/sections.h>

#include <limits>

namespace emapr {
namespace {

constexpr int largest_int = std::numeric_limits<int>::max();

TimeSettings read_time(const Parameters& parameters, double viscosity) {
  TimeSettings time;
  time.scheme = parameters["time/scheme"].choice<TimeScheme>();
  time.convection = parameters["time/convection"].choice<Linearization>();
  if (time.is_steady()) {
    if (viscosity == 0)
      parameters["time/scheme"].origin().refuse("without viscosity, the data do not determine a steady flow. Set a "
                                                "'kinematic viscosity' above 0, or run in time.");
    if (time.convection == Linearization::explicit_term)
      parameters["time/convection"].origin().refuse("a steady run has no earlier steps to take the convection from. "
                                                    "Remove the key, or choose picard or newton.");
    return time;
  }
  time.step = parameters["time/step"].positive();
  time.end = parameters["time/end"].positive();
  if (const Value cfl = parameters["time/max cfl"]; !cfl.says("off"))
    time.max_cfl = cfl.positive();
  if (time.end / time.step > largest_int - 1)
    parameters["time/step"].origin().refuse(
        format("reaching end = %g would take %.3g steps, and a run has fewer than %d. Make the step larger.", time.end,
               time.end / time.step, largest_int));
  return time;
}

SolverSettings read_solver(const Parameters& parameters) {
  SolverSettings solver;
  solver.preconditioner = parameters["solver/preconditioner"].choice<PreconditionerKind>();
  solver.assemble_convection = parameters["solver/assemble convection"].choice<bool>();
  solver.tolerance = parameters["solver/tolerance"].fraction();
  solver.nonlinear_tolerance = parameters["solver/nonlinear tolerance"].fraction();
  return solver;
}

CheckpointSettings read_checkpoint_settings(const Parameters& parameters) {
  CheckpointSettings checkpoint;
  if (const Value interval = parameters["checkpoint/interval"]; !interval.says("never"))
    checkpoint.interval = 60 * interval.non_negative();
  checkpoint.at_end = parameters["checkpoint/at end"].choice<bool>();
  return checkpoint;
}

} // namespace

Case read_sections(const Parameters& parameters, const Statements& statements) {
  Case result;
  result.file = statements.file;
  result.mesh = read_mesh_settings(parameters, result.file.parent_path());
  result.physics.viscosity = parameters["physical properties/kinematic viscosity"].non_negative();
  result.physics.body_force = parameters["physical properties/body force"].field_unless_zero();
  result.initial.velocity = parameters["initial conditions/velocity"].field_unless_zero();
  result.initial.projection = parameters["initial conditions/projection"].choice<Projection>();
  if (const Value checkpoint = parameters["initial conditions/checkpoint"]; checkpoint.is_set())
    result.initial.checkpoint = checkpoint.path_from(result.file.parent_path());

  result.discretization = read_discretization(parameters, result.physics.viscosity);
  result.time = read_time(parameters, result.physics.viscosity);
  for (const TitledSubsection& subsection : statements.subsections_of(boundary_section))
    result.boundary_conditions.push_back(
        read_condition(parameters, subsection, result.file.parent_path(), result.time.end));
  read_heat_and_rotation(parameters, result);
  result.regions = read_regions(parameters, statements, result.physics.heat.is_on);
  result.solver = read_solver(parameters);
  result.exact.velocity = parameters["exact solution/velocity"].field();
  result.exact.pressure = parameters["exact solution/pressure"].field();
  result.output = read_output(parameters, result.file, result.time);
  result.checkpoint = read_checkpoint_settings(parameters);
  result.origins = parameters.origins();
  return result;
}

} // namespace emapr
