#include <emapr/base/text.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/limits.h>
#include <emapr/input/sections/sections.h>
#include <emapr/input/text/characters.h>

#include <cmath>
#include <limits>

namespace emapr {
namespace {

std::vector<Value> box_entries(const Value& value) {
  if (!value.is_set())
    value.origin().refuse("this key is missing. A box needs 'lower corner', 'upper corner' and 'subdivisions'.");
  std::vector<Value> entries = value.list();
  for (const Value& entry : entries)
    entry.number();
  if (entries.size() != 2 && entries.size() != 3)
    value.origin().refuse(format("needs 2 numbers in 2D or 3 in 3D, but has %zu. Separate them with commas, and write "
                                 "them with a decimal point.",
                                 entries.size()));
  return entries;
}

Box read_box(const Parameters& parameters) {
  const std::vector<Value> lower = box_entries(parameters["mesh/lower corner"]);
  const std::vector<Value> upper = box_entries(parameters["mesh/upper corner"]);
  const std::vector<Value> subdivisions = box_entries(parameters["mesh/subdivisions"]);
  for (const auto* entries : {&upper, &subdivisions})
    if (entries->size() != lower.size())
      entries->front().origin().refuse(format("has %zu numbers, but 'lower corner' has %zu. Give each key of the box "
                                              "one number for each axis, with a decimal point and no decimal comma.",
                                              entries->size(), lower.size()));
  Box box;
  box.dim = static_cast<int>(lower.size());
  for (int axis = 0; axis < box.dim; ++axis) {
    box.lower[axis] = lower[axis].number();
    box.upper[axis] = upper[axis].number();
    box.subdivisions[axis] = subdivisions[axis].count();
    const double length = box.upper[axis] - box.lower[axis];
    if (length <= 0 || !std::isfinite(length))
      upper[axis].origin().refuse(format("the box would reach from %c = %g to %g. Make each coordinate greater than "
                                         "that of 'lower corner', by a finite length.",
                                         "xyz"[axis], box.lower[axis], box.upper[axis]));
  }
  return box;
}

std::vector<std::filesystem::path> read_paths(const Value& value, const std::filesystem::path& folder) {
  const std::vector<std::string> names = value.is_set() ? split_names(value.text()) : std::vector<std::string>();
  if (names.size() > limits::tag_files)
    value.origin().refuse(format("there are %zu files, and the limit is %zu.", names.size(), limits::tag_files));
  const Constants none;
  std::vector<std::filesystem::path> paths;
  paths.reserve(names.size());
  for (const std::string& name : names)
    paths.push_back(Value(name, value.origin(), none).path_from(folder));
  return paths;
}

} // namespace

MeshSettings read_mesh_settings(const Parameters& parameters, const std::filesystem::path& folder) {
  const Value file = parameters["mesh/file"];
  bool has_box = false;
  for (const char* path : {"mesh/lower corner", "mesh/upper corner", "mesh/subdivisions"}) {
    has_box = has_box || parameters[path].is_set();
    if (has_box && file.is_set())
      parameters[path].origin().refuse("a mesh is either a file or a box. Remove 'file', or the keys of the box.");
  }
  if (!has_box && !file.is_set())
    file.origin().refuse("the case has no mesh. In the subsection 'mesh', set 'file', or else 'lower corner', "
                         "'upper corner' and 'subdivisions'.");
  MeshSettings mesh;
  if (has_box)
    mesh.box = read_box(parameters);
  else
    mesh.file = file.path_from(folder);
  mesh.origin = parameters[has_box ? "mesh/subdivisions" : "mesh/file"].origin();
  mesh.refinements = parameters["mesh/refinements"].integer(0, std::numeric_limits<int>::max());
  mesh.scale = parameters["mesh/scale"].positive();
  mesh.tag_files = read_paths(parameters["mesh/tag files"], folder);
  if (const Value size = parameters["mesh/size"]; size.is_set())
    mesh.size = size.positive();
  for (const char* path : {"mesh/tag files", "mesh/size"})
    if (has_box && parameters[path].is_set())
      parameters[path].origin().refuse("this key belongs to a 'file', and the mesh is a box. Remove it.");
  mesh.mapping = parameters["mesh/mapping"].field();
  if (mesh.mapping.depends_on_time())
    mesh.mapping.origin.refuse("the mesh does not move, so this cannot depend on t.");
  mesh.wall_layers = parameters["mesh/wall layers"].integer(0, limits::wall_layers);
  return mesh;
}

} // namespace emapr
