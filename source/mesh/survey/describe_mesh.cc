#include <emapr/mesh/survey/describe_mesh.h>

#include <emapr/base/error.h>
#include <emapr/input/read_case.h>
#include <emapr/mesh/formats/read_mesh.h>
#include <emapr/mesh/formats/write_gmsh.h>
#include <emapr/mesh/geometry/untangle.h>
#include <emapr/mesh/survey/starter_case.h>

namespace emapr {
namespace {

void check_mesh_options(const CommandLine& command) {
  const std::filesystem::path& file = command.case_file;
  if (command.resume || (command.output ? command.output->extension() != ".msh" : command.overwrite))
    throw InputError("'" + file.string() +
                     "' is a mesh, and the options need a case. Make one with 'emapr MESH > case.prm'. To save the "
                     "mesh, give --output a name that ends in .msh.");
  std::error_code ignored;
  if (command.output && std::filesystem::equivalent(file, *command.output, ignored))
    throw InputError("--output names the mesh '" + file.string() + "' itself. Name another file.");
  if (command.output && !command.overwrite && std::filesystem::exists(*command.output, ignored))
    throw InputError("'" + command.output->string() + "' exists. Name another file, or replace it with --overwrite.");
}

} // namespace

std::string describe_mesh(const CommandLine& command) {
  check_mesh_options(command);
  const MeshSettings settings = mesh_settings_of(command);
  MeshIntent intent;
  intent.numbers_sides = true;
  MeshReport report;
  Mesh whole = read_mesh(settings, intent, report);
  if (has_tangled_cell(whole))
    untangle({}, whole, report);
  if (command.output)
    write_gmsh(whole, std::filesystem::absolute(*command.output));
  return starter_case(whole, settings, report);
}

} // namespace emapr
