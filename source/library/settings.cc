#include "library_call.h"
#include "mesh_arrays.h"

#include <emapr/base/text.h>
#include <emapr/input/program_data.h>

namespace emapr {

Settings::Settings(std::filesystem::path file) : file_(std::move(file)) {}

Settings& Settings::set(const std::string& key, const std::string& value) {
  changes_.push_back(key + '=' + value);
  return *this;
}

Settings& Settings::set(const std::string& key, double value) {
  const LibraryCall call;
  return set(key, exact_text(value));
}

Settings& Settings::set(const std::string& key, FieldFunction function) {
  if (!function)
    throw InputError("the function for '" + key + "' is empty.");
  functions_.push_back(std::move(function));
  return set(key, ProgramData::function_word + std::to_string(functions_.size()));
}

Settings& Settings::set_mesh(const MeshArrays& mesh) {
  const LibraryCall call;
  mesh_ = std::make_shared<const std::string>(gmsh_bytes(mesh));
  for (const char* key : {"mesh/lower corner", "mesh/upper corner", "mesh/subdivisions", "mesh/size", "mesh/tag files"})
    set(key, "");
  return set("mesh/file", ProgramData::mesh_word);
}

Settings& Settings::start_from(const Flow& flow) {
  start_ = std::make_shared<const Flow>(flow.copy());
  return set("initial conditions/checkpoint", ProgramData::start_word);
}

} // namespace emapr
