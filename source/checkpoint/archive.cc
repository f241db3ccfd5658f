#include <emapr/checkpoint/archive.h>

#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>
#include <emapr/checkpoint/stored_mesh.h>

namespace emapr {
namespace {

template <typename Value>
void copy_section(bool restores, std::map<std::string, Value>& sections, const std::string& name, Value& value) {
  if (!restores)
    sections[name] = value;
  else if (const auto found = sections.find(name); found != sections.end())
    value = found->second;
  else
    throw DamagedCheckpoint("it has no section '" + name + "'");
}

} // namespace

Archive::Archive(const Space& space)
    : space_(space), blocks_(space.mesh()), restores_(false), checkpoint_(stored_mesh(space, blocks_)) {}

Archive::Archive(const Space& space, Checkpoint checkpoint)
    : space_(space), blocks_(space.mesh()), restores_(true), checkpoint_(std::move(checkpoint)) {}

void Archive::text(const std::string& name, std::string& value) {
  copy_section(restores_, checkpoint_.texts, name, value);
}

void Archive::numbers(const std::string& name, Vector& values) {
  copy_section(restores_, checkpoint_.numbers, name, values);
}

void Archive::number(const std::string& name, double& value) {
  Vector values{value};
  numbers(name, values);
  if (values.size() != 1)
    throw DamagedCheckpoint("its section '" + name + "' is not one number");
  value = values[0];
}

std::int64_t Archive::whole_number(const std::string& name, double value) {
  number(name, value);
  if (!(std::abs(value) < 1e18))
    throw DamagedCheckpoint("its section '" + name + "' is out of range");
  return static_cast<std::int64_t>(value);
}

void Archive::cells(const std::string& name, Vector& values, int width) {
  EMAPR_ASSERT(restores_ || values.empty() || values.size() == space_.mesh().cells.size() * width);
  if (restores_)
    values = holds(name) ? blocks_.from_block(checkpoint_.cell_values(name, width), width) : Vector();
  else if (mpi::any(!values.empty(), space_.comm()))
    checkpoint_.cells[name] = {width, 0, blocks_.to_block(values, width)};
}

void Archive::unknowns(const std::string& name, Vector& vector) {
  Vector by_cell = restores_ || vector.empty() ? Vector() : space_.by_cells(vector);
  cells(name, by_cell, space_.sizes().n_unknowns + 1);
  if (restores_)
    vector = holds(name) ? space_.from_cells(std::move(by_cell)) : Vector();
}

void Archive::unknowns(const std::string& name, const ScalarSpace& space, Vector& vector) {
  Vector by_cell = restores_ || vector.empty() ? Vector() : space.by_cells(vector);
  cells(name, by_cell, space.unknowns_per_cell());
  if (restores_)
    vector = holds(name) ? space.from_cells(by_cell) : Vector();
}

} // namespace emapr
