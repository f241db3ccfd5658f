#pragma once

// The session with libgmsh, and what the program tells its user. Every InputError continues "the mesh 'name' ".

#include <emapr/errors.h>

#include <gmsh.h>

#include <optional>
#include <string>
#include <vector>

namespace emapr::mesher {

struct Request {
  std::string file;
  /// The element's, or 1 for straight cells.
  int order = 1;
  /// In the file's units, or 0 for a size that suits the shape.
  double size = 0;
  /// If it is not 0: how close the walls are to follow the geometry, as a share of each one's diameter.
  double wall_gap = 0;
  bool may_remesh = false;
};

struct Remarks {
  /// Whole sentences.
  std::vector<std::string> notes;
  /// In lower case.
  std::vector<std::string> warnings;
  /// See follow_geometry.
  std::optional<double> wall_gap;
};

void start_gmsh();
void set_options(std::initializer_list<std::pair<const char*, double>> options);
/// With more threads, the mesh would differ from run to run.
void use_one_thread();

/// The first few errors since the log was cleared, each indented on a new line.
std::string logged_errors();
void clear_log();
/// Throws `refusal`, followed by Gmsh's errors, if there are any.
void check_log(const std::string& refusal);

std::vector<int> entities_of_dimension(int dim);
/// 3 if the model has a volume, and otherwise 2.
int model_dimension();
/// As in "Plane", "Line" or "Discrete surface".
std::string kind_of(int dim, int entity);
/// The tags of what bounds an entity. A seam is listed twice.
std::vector<int> boundary_of(int dim, int entity);
/// Of the elements in one entity, or in all of a dimension.
std::vector<int> element_types(int dim, int entity = -1);
/// Whether each entity of that dimension has elements.
bool is_meshed(int dim);
/// Meshes the model up to a dimension. Throws `refusal` if Gmsh fails, or leaves a volume empty.
void generate(int dim, const std::string& refusal);
/// Gmsh documents only positive numbers. It keeps 0 too, which the reader takes for no group.
void add_group(int dim, const std::vector<int>& entities, int number, const std::string& name);

/// The path of a file in memory, which lasts as long as the process.
std::string file_in_memory(const std::string& text);
std::string read_bytes(const std::string& path);
std::string lower_case(std::string text);
/// With three digits.
std::string rounded(double value);
/// As in "1 facet" and "2 facets".
std::string counted(std::size_t count, const std::string& noun);

} // namespace emapr::mesher
