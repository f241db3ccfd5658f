#include <emapr/mesh/formats/formats.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/encoding.h>
#include <emapr/mesh/scripts/geo_text.h>
#include <emapr/mesh/scripts/mesher.h>

#include <csignal>
#include <cstring>

namespace emapr {
namespace {

std::string cause_of(const MesherFailure& failure) {
  if (failure.signal == 0)
    return "made Gmsh exit. Remove Exit from the files that it includes.";
  if (failure.signal == SIGKILL)
    return "got Gmsh killed, most likely for lack of memory. Choose a larger mesh size in the script.";
  return format("made Gmsh crash (%s). Look for curves or surfaces that cross, or try another Mesh.Algorithm.",
                strsignal(failure.signal));
}

} // namespace

std::vector<std::string> mesher_options(const MeshIntent& intent, double size) {
  std::vector<std::string> options{std::to_string(intent.order), exact_text(size)};
  if (intent.fit.gap > 0)
    options.insert(options.end(), {exact_text(intent.fit.gap), intent.fit.may_remesh ? "remesh" : "keep"});
  return options;
}

RawMesh mesh_geo(const std::filesystem::path& path, const std::string& bytes, const MeshIntent& intent) {
  const std::filesystem::path script = std::filesystem::absolute(path);
  const std::optional<std::string> copy = mended_geo_text(bytes, script.parent_path());
  const std::string source = copy ? mesher_input_path : script.string();
  std::string meshed;
  try {
    meshed = run_mesher("script", source, mesher_options(intent, 0), copy.value_or(""));
  } catch (const MesherFailure& failure) {
    throw InputError(cause_of(failure));
  } catch (const InputError& error) {
    throw InputError(to_utf8(replace_all(error.what(), source, path.filename())));
  }
  return parse_gmsh(meshed);
}

} // namespace emapr
