#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/expressions/constants.h>
#include <emapr/input/limits.h>
#include <emapr/input/read_case.h>
#include <emapr/input/sections/sections.h>
#include <emapr/input/syntax/lines.h>
#include <emapr/input/text/file_bytes.h>

namespace emapr {
namespace {

/// Writes out what depends on the working directory, or was worked out from other keys.
std::string values_in_force(const Case& result, Parameters& parameters) {
  if (result.given_keys.count("discretization/stabilization") == 0)
    parameters.set("discretization/stabilization", exact_text(result.discretization.stabilization));
  if (!result.mesh.box)
    parameters.set("mesh/file", absolute_path_text(result.mesh.file));
  parameters.set("mesh/tag files", path_list_text(result.mesh.tag_files));
  if (!result.initial.checkpoint.empty())
    parameters.set("initial conditions/checkpoint", absolute_path_text(result.initial.checkpoint));
  if (!result.output.directory.empty())
    parameters.set("output/directory", absolute_path_text(result.output.directory));
  for (const BoundaryCondition& condition : result.boundary_conditions)
    if (const Waveform& table = condition.waveform(); !table.table_file.empty())
      parameters.set(table.origin.key, absolute_path_text(table.table_file));
  if (result.output.has_default_field_interval && !result.time.is_steady() && result.time.max_cfl == 0 &&
      !result.accuracy.adapts())
    parameters.set("output/field interval", exact_text(result.output.field_interval.value_or(0)));
  return parameters.case_text();
}

void add_program_data(const ProgramData& given, const Parameters& parameters, Case& result) {
  result.given = given;
  if (given.mesh && parameters["mesh/file"].text() == ProgramData::mesh_word) {
    result.mesh.bytes = given.mesh;
    result.mesh.file = result.output.directory / ProgramData::mesh_word;
  }
  if (given.start && parameters["initial conditions/checkpoint"].text() == ProgramData::start_word)
    result.initial.given_flow = given.start;
  else if (result.initial.checkpoint.filename() == ProgramData::start_word)
    result.origins.at("initial conditions/checkpoint")
        .refuse("this was a flow of the program that ran the case. Run that program, or name a checkpoint.");
}

} // namespace

Case parse_case(const std::string& bytes, const CommandLine& command_line) {
  Statements statements = read_statements(bytes, command_line.case_file.string());
  // A scalar brings keys of its own, so it comes first.
  std::vector<std::string> settings = command_line.settings;
  std::stable_partition(settings.begin(), settings.end(),
                        [](const std::string& setting) { return setting.rfind("scalars/", 0) == 0; });
  for (const std::string& setting : settings)
    add_setting(setting, statements);
  Parameters parameters(statements, command_line.given);
  Case result = read_sections(parameters, statements);
  if (command_line.output) {
    result.output.directory = *command_line.output;
    result.origins["output/directory"] = {"", 0, false, "--output"};
  }
  add_program_data(command_line.given, parameters, result);
  result.keys_using = [statements](const std::string& constant) { return keys_using(constant, statements); };
  result.values_in_force = values_in_force(result, parameters);
  result.changed = [bytes, command_line](const std::vector<std::string>& more, const std::filesystem::path& output) {
    CommandLine longer = command_line;
    longer.settings.insert(longer.settings.end(), more.begin(), more.end());
    if (!output.empty())
      longer.output = output;
    return parse_case(bytes, longer);
  };
  return result;
}

Case read_case(const CommandLine& command_line, MPI_Comm comm) {
  std::string bytes;
  agree_on_errors(comm, [&] {
    if (mpi::rank(comm) == 0)
      bytes = read_file_bytes(command_line.case_file, limits::case_bytes, "the case file",
                              {command_line.case_file.string(), 0, false, ""});
  });
  mpi::broadcast(bytes, 0, comm);
  // Each rank reads the tables itself, and one may fail alone.
  Case result;
  agree_on_errors(comm, [&] { result = parse_case(bytes, command_line); });
  return result;
}

Case with_constant(const Case& input, const VariedConstant& constant, double value, MPI_Comm comm,
                   std::vector<std::string> settings, const std::filesystem::path& output) {
  settings.push_back("constants=" + constant.name + " = " + exact_text(value));
  Case result;
  try {
    agree_on_errors(comm, [&] { result = input.changed(settings, output); });
  } catch (const InputError& error) {
    constant.origin.refuse("the case is not valid with " + constant.name + " = " + exact_text(value) + ".\n" +
                           error.what());
  }
  return result;
}

MeshSettings mesh_settings_of(const CommandLine& command_line) {
  Statements statements{command_line.case_file.string(), {}, {}};
  for (const std::string& setting : command_line.settings)
    add_setting(setting, statements);
  for (const Assignment& assignment : statements.assignments)
    if (assignment.origin.key != "mesh/size" && assignment.origin.key != "mesh/tag files")
      assignment.origin.refuse("this is a mesh, which takes only 'mesh/size' and 'mesh/tag files'. The other options "
                               "need a case. Make one with 'emapr MESH > case.prm'.");
  // The path is no text of a case, which may have quotation marks around it.
  statements.assignments.push_back({"mesh", {statements.file, 0, true, "mesh/file"}});
  MeshSettings settings = read_mesh_settings(Parameters(statements), "");
  settings.file = command_line.case_file;
  settings.origin = {};
  return settings;
}

Case parse_case(const std::string& text, const std::filesystem::path& file, const std::vector<std::string>& settings) {
  CommandLine command_line;
  command_line.case_file = file;
  command_line.settings = settings;
  return parse_case(text, command_line);
}

} // namespace emapr
