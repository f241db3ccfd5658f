#include "jobs.h"

#include <cstdlib>
#include <filesystem>
#include <set>

namespace emapr::mesher {
namespace {

bool has_groups(int dim) {
  gmsh::vectorpair groups;
  gmsh::model::getPhysicalGroups(groups, dim);
  return !groups.empty();
}

/// What bounds the saved cells or is embedded in them. A script's auxiliary curves may lie outside a 2D mesh's plane.
std::vector<int> sides_of_cells(int dim) {
  std::set<int> sides;
  for (const int entity : entities_of_dimension(dim)) {
    std::vector<int> groups;
    gmsh::model::getPhysicalGroupsForEntity(dim, entity, groups);
    if (groups.empty())
      continue;
    const std::vector<int> boundary = boundary_of(dim, entity);
    // A merged mesh has no topology.
    if (boundary.empty())
      return entities_of_dimension(dim - 1);
    sides.insert(boundary.begin(), boundary.end());
    gmsh::vectorpair embedded;
    gmsh::model::mesh::getEmbedded(dim, entity, embedded);
    for (const auto& [embedded_dim, tag] : embedded)
      if (embedded_dim == dim - 1)
        sides.insert(tag);
  }
  return {sides.begin(), sides.end()};
}

std::string text_section(const std::string& name, const std::vector<std::string>& items) {
  std::string lines;
  for (const std::string& item : items)
    lines += item + "\n";
  return items.empty() ? "" : "$" + name + "\n" + lines + "$End" + name + "\n";
}

} // namespace

std::string saved_mesh(const Remarks& remarks) {
  // Gmsh saves only what is in a group.
  const int dim = model_dimension();
  if (!has_groups(dim))
    add_group(dim, entities_of_dimension(dim), 0, "");
  if (!has_groups(dim - 1))
    if (const std::vector<int> sides = sides_of_cells(dim); !sides.empty())
      add_group(dim - 1, sides, 0, "");

  set_options(
      {{"Mesh.MshFileVersion", 4.1}, {"Mesh.Binary", 1}, {"Mesh.SaveAll", 0}, {"Mesh.PartitionSplitMeshFiles", 0}});
  // Gmsh takes the format from a file's extension, so a file in memory needs a link that has one.
  std::error_code error;
  const std::string file = file_in_memory("");
  std::string folder = std::filesystem::temp_directory_path(error) / "emapr-XXXXXX";
  if (error || mkdtemp(folder.data()) == nullptr)
    throw InputError("cannot be meshed without a temporary folder. Set TMPDIR to one that can be written.");
  std::filesystem::create_symlink(file, folder + "/mesh.msh", error);
  gmsh::write(folder + "/mesh.msh");
  std::filesystem::remove_all(folder, error);
  check_log("cannot be meshed. Gmsh says:");
  const std::vector<std::string> gap(remarks.wall_gap ? 1 : 0, rounded(remarks.wall_gap.value_or(0)));
  return read_bytes(file) + text_section("EmaprWallGap", gap) + text_section("EmaprNotes", remarks.notes) +
         text_section("EmaprWarnings", remarks.warnings);
}

} // namespace emapr::mesher
