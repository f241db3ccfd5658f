#include "session.h"

#include <sys/mman.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>
#include <cstring>
#include <fstream>
#include <sstream>

namespace emapr::mesher {

void start_gmsh() {
  constexpr bool read_config_files = false;
  gmsh::initialize(0, nullptr, read_config_files);
  // An exception would lose the line of a script's error, and cannot leave the mesher's parallel regions.
  constexpr double stop_meshing = 1;
  set_options({{"General.Terminal", 0}, {"General.NoPopup", 1}, {"General.AbortOnError", stop_meshing}});
  gmsh::logger::start();
}

void set_options(std::initializer_list<std::pair<const char*, double>> options) {
  for (const auto& [name, value] : options)
    gmsh::option::setNumber(name, value);
}

void use_one_thread() {
  set_options({{"General.NumThreads", 1},
               {"Mesh.MaxNumThreads1D", 1},
               {"Mesh.MaxNumThreads2D", 1},
               {"Mesh.MaxNumThreads3D", 1}});
}

std::string logged_errors() {
  constexpr int most_errors = 3;
  std::vector<std::string> log;
  gmsh::logger::get(log);
  std::string errors;
  int n_errors = 0;
  for (const std::string& line : log)
    // A missing Include is only a warning to Gmsh.
    if ((line.rfind("Error", 0) == 0 || line.rfind("Warning: Unable to open file", 0) == 0) &&
        ++n_errors <= most_errors)
      errors += "\n  " + line.substr(std::min(line.find_first_not_of(' ', line.find(':') + 1), line.size()));
  return errors;
}

void clear_log() {
  gmsh::logger::stop();
  gmsh::logger::start();
}

void check_log(const std::string& refusal) {
  if (const std::string errors = logged_errors(); !errors.empty())
    throw InputError(refusal + errors);
}

std::vector<int> entities_of_dimension(int dim) {
  gmsh::vectorpair entities;
  gmsh::model::getEntities(entities, dim);
  std::vector<int> tags;
  for (const auto& entity : entities)
    tags.push_back(entity.second);
  return tags;
}

int model_dimension() {
  return entities_of_dimension(3).empty() ? 2 : 3;
}

std::string kind_of(int dim, int entity) {
  std::string kind;
  gmsh::model::getType(dim, entity, kind);
  return kind;
}

std::vector<int> boundary_of(int dim, int entity) {
  constexpr bool combined = false, oriented = false;
  gmsh::vectorpair sides;
  gmsh::model::getBoundary({{dim, entity}}, sides, combined, oriented);
  std::vector<int> tags;
  for (const auto& side : sides)
    tags.push_back(std::abs(side.second));
  return tags;
}

std::vector<int> element_types(int dim, int entity) {
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, dim, entity);
  return types;
}

bool is_meshed(int dim) {
  const std::vector<int> entities = entities_of_dimension(dim);
  return std::none_of(entities.begin(), entities.end(), [&](int entity) { return element_types(dim, entity).empty(); });
}

void generate(int dim, const std::string& refusal) {
  gmsh::model::mesh::generate(dim);
  check_log(refusal + " Gmsh says:");
  if (dim == 3 && !is_meshed(dim))
    throw InputError(refusal);
}

void add_group(int dim, const std::vector<int>& entities, int number, const std::string& name) {
  gmsh::model::addPhysicalGroup(dim, entities, number);
  if (!name.empty())
    gmsh::model::setPhysicalName(dim, number, name);
}

std::string file_in_memory(const std::string& text) {
  const int descriptor = memfd_create("script", MFD_CLOEXEC);
  if (descriptor < 0 || write(descriptor, text.data(), text.size()) != static_cast<ssize_t>(text.size()))
    throw InputError("cannot be handed to Gmsh: " + std::string(std::strerror(errno)) +
                     ". Check the limits in 'ulimit -a'.");
  return "/proc/self/fd/" + std::to_string(descriptor);
}

std::string read_bytes(const std::string& path) {
  const std::ifstream file(path, std::ios::binary);
  if (!file)
    throw InputError("cannot be read: " + std::string(std::strerror(errno)) + ".");
  std::ostringstream bytes;
  bytes << file.rdbuf();
  return bytes.str();
}

std::string lower_case(std::string text) {
  for (char& letter : text)
    if (letter >= 'A' && letter <= 'Z')
      letter += 'a' - 'A';
  return text;
}

std::string rounded(double value) {
  std::ostringstream text;
  text.precision(3);
  text << value;
  return text.str();
}

std::string counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

} // namespace emapr::mesher
