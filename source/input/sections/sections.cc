#include <emapr/base/text.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/sections/sections.h>

#include <limits>

namespace emapr {
namespace {

constexpr int largest_int = std::numeric_limits<int>::max();

TimeSettings read_time(const Parameters& parameters, bool is_viscous) {
  TimeSettings time;
  time.scheme = parameters["time/scheme"].choice<TimeScheme>();
  time.convection = parameters["time/convection"].choice<Linearization>();
  if (time.is_steady()) {
    if (!is_viscous)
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

void read_viscosity(const Parameters& parameters, PhysicalProperties& physics) {
  const Value value = parameters["physical properties/kinematic viscosity"];
  const Field law =
      read_law(value, "viscosity", physics,
               {{"shear_rate", Expression(Variable::shear_rate)}, {"cell_size", Expression(Variable::cell_size)}});
  if (law.variables() == 0)
    physics.viscosity = value.non_negative();
  else
    physics.viscosity_law = law;
}

/// Returns how many numbers there are; 0 for none, or a lone 0.
int read_vector(const Value& value, Point& vector) {
  if (!value.is_set())
    return 0;
  const std::vector<Value> entries = value.list();
  if (entries.size() > 3)
    value.origin().refuse(
        format("has %zu numbers, but at most 3 are possible. Write them with a decimal point.", entries.size()));
  for (std::size_t c = 0; c < entries.size(); ++c)
    vector[c] = entries[c].number();
  return entries.size() == 1 && vector[0] == 0 ? 0 : static_cast<int>(entries.size());
}

void read_frame(const Parameters& parameters, PhysicalProperties& physics) {
  physics.gravity_size = read_vector(parameters["physical properties/gravity"], physics.gravity);
  physics.rotation_size = read_vector(parameters["physical properties/rotation"], physics.rotation);
  if (const Value mean = parameters["physical properties/mean velocity"]; mean.is_set())
    physics.mean_velocity_size = std::max(read_vector(mean, physics.mean_velocity), 1);
  if (physics.rotation_size == 1)
    std::swap(physics.rotation[0], physics.rotation[2]);
}

void read_initial_mode(const Parameters& parameters, InitialConditions& initial) {
  const Value mode = parameters["initial conditions/mode"];
  const Value amplitude = parameters["initial conditions/mode amplitude"];
  if (!mode.is_set())
    return;
  initial.mode = mode.integer(1, largest_int);
  if (initial.checkpoint.empty())
    mode.origin().refuse("this needs 'initial conditions/checkpoint', the output folder of the run that found it.");
  if (!amplitude.is_set())
    mode.origin().refuse("this needs 'initial conditions/mode amplitude', the largest speed that it is to add.");
  initial.mode_amplitude = amplitude.number();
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
  name_scalars(parameters, statements, result.physics);
  read_viscosity(parameters, result.physics);
  result.physics.density = parameters["physical properties/density"].positive();
  const Value force = parameters["physical properties/body force"];
  const bool derives_force = force.says("from exact solution");
  if (!derives_force)
    result.physics.body_force = force.field_unless_zero();
  result.initial.velocity = parameters["initial conditions/velocity"].field_unless_zero();
  result.initial.perturbation = parameters["initial conditions/perturbation"].field_unless_zero();
  result.initial.noise = parameters["initial conditions/noise"].non_negative();
  result.initial.projection = parameters["initial conditions/projection"].choice<Projection>();
  if (const Value checkpoint = parameters["initial conditions/checkpoint"]; checkpoint.is_set())
    result.initial.checkpoint = checkpoint.path_from(result.file.parent_path());
  read_initial_mode(parameters, result.initial);

  result.discretization = read_discretization(parameters, result.physics.is_viscous());
  result.time = read_time(parameters, result.physics.is_viscous());
  for (const TitledSubsection& subsection : statements.subsections_of(boundary_section))
    result.boundary_conditions.push_back(read_condition(parameters, subsection, result));
  read_frame(parameters, result.physics);
  read_scalars(parameters, result);
  result.regions = read_regions(parameters, statements, result);
  result.solver = read_solver(parameters);
  result.exact.velocity = parameters["exact solution/velocity"].field();
  result.exact.pressure = one_component(parameters["exact solution/pressure"].field(), "pressure");
  if (derives_force)
    result.physics.body_force = derived_force(result, force.origin());
  result.output = read_output(parameters, result.file, result.time);
  result.checkpoint = read_checkpoint_settings(parameters);
  result.constants = parameters.constants();
  result.stability = read_stability(parameters, result.time);
  result.study = read_study(parameters, statements, result);
  result.accuracy = read_accuracy(parameters, statements, result);

  result.origins = parameters.origins();
  for (const Assignment& assignment : statements.assignments)
    result.given_keys.insert(assignment.origin.key);
  fit_to_tolerance(result);
  return result;
}

} // namespace emapr
