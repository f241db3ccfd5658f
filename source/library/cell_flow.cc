#include "cell_flow.h"

#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/stored_flow.h>
#include <emapr/checkpoint/stored_mesh.h>

#include <limits>

namespace emapr {
namespace {

constexpr const char* pressure_section = "state/pressure";
constexpr const char* extent_section = "state/pressure extent";

/// Without coefficients.
std::vector<CellFlow::Polynomials> fields_of(const ElementSizes& sizes, const std::vector<std::string>& scalars) {
  std::vector<CellFlow::Polynomials> fields{{"velocity", {0, sizes.n_scalars}, sizes.dim, {}},
                                            {"pressure", {sizes.n_scalars, sizes.n_pressures}, 1, {}}};
  for (const std::string& name : scalars)
    fields.push_back({name, {0, sizes.n_nodes}, 1, {}});
  return fields;
}

std::string section_of(const std::string& field) {
  return field == "velocity"   ? flow_velocity
         : field == "pressure" ? pressure_section
                               : "state/" + ScalarProperties{field}.stored_name();
}

std::vector<std::string> scalar_names(const State& state) {
  std::vector<std::string> names;
  for (const ScalarState& scalar : state.scalars)
    names.push_back(scalar.name);
  return names;
}

std::vector<std::string> scalar_names(const Checkpoint& checkpoint) {
  std::vector<std::string> names;
  const std::string prefix = "state/" + ScalarProperties{""}.stored_name();
  for (const auto& section : checkpoint.cells)
    if (section.first == section_of("temperature"))
      names.emplace_back("temperature");
    else if (section.first.rfind(prefix, 0) == 0)
      names.push_back(section.first.substr(prefix.size()));
  return names;
}

double number_in(const Checkpoint& checkpoint, const std::string& name, double otherwise) {
  const auto found = checkpoint.numbers.find(name);
  return found != checkpoint.numbers.end() && found->second.size() == 1 ? found->second[0] : otherwise;
}

std::shared_ptr<const FlowCells> cells_of(const Checkpoint& checkpoint, MPI_Comm comm) {
  struct Owner {
    Owner(const Checkpoint& stored, MPI_Comm outer)
        : own(outer), mesh(loose_cells(stored, own.get())), basis(stored.sizes()) {}

    PrivateCommunicator own;
    Mesh mesh;
    Basis basis;
  };
  const auto owner = std::make_shared<const Owner>(checkpoint, comm);
  return std::make_shared<FlowCells>(owner->mesh, owner->basis, owner);
}

Flow flow_on(std::shared_ptr<const FlowCells> cells, const std::shared_ptr<const Checkpoint>& checkpoint) {
  const double step = number_in(*checkpoint, "state/step", 0);
  if (!(0 <= step && step <= std::numeric_limits<int>::max()))
    throw DamagedCheckpoint("its step is out of range");
  auto flow = std::make_shared<CellFlow>(
      CellFlow{std::move(cells), static_cast<int>(step), number_in(*checkpoint, "state/time", 0),
               fields_of(checkpoint->sizes(), scalar_names(*checkpoint)), [checkpoint] { return checkpoint; }});
  constexpr auto everywhere = static_cast<double>(PressureNeed::everywhere);
  const bool has_pressure =
      checkpoint->holds(pressure_section) && number_in(*checkpoint, extent_section, everywhere) == everywhere;
  for (CellFlow::Polynomials& field : flow->fields)
    if (field.name != "pressure" || has_pressure)
      field.coefficients = checkpoint->cell_values(section_of(field.name), field.functions.count * field.n_components);
  return Flow(std::make_shared<const Flow::Data>(Flow::Data{[flow]() -> const CellFlow& { return *flow; }}));
}

template <typename Section>
void copy_part(const std::map<std::string, Section>& from, const std::string& prefix,
               std::map<std::string, Section>& to) {
  for (const auto& [name, section] : from)
    if (name.rfind("mesh/", 0) == 0)
      to.emplace(name, section);
    else if (name.rfind(prefix + "state/", 0) == 0 || name == prefix + flow_velocity)
      to.emplace(name.substr(prefix.size()), section);
}

/// The mesh, and the fields that have a prefix as if they were the state's.
std::shared_ptr<const Checkpoint> part_of(const Checkpoint& whole, const std::string& prefix) {
  auto part =
      std::make_shared<Checkpoint>(Checkpoint{whole.n_cells, whole.dim, whole.order, whole.is_split, {}, {}, {}});
  copy_part(whole.texts, prefix, part->texts);
  copy_part(whole.numbers, prefix, part->numbers);
  copy_part(whole.cells, prefix, part->cells);
  return part;
}

std::shared_ptr<const Checkpoint> checkpoint_of_state(const Space& space, const State& state) {
  Archive archive(space);
  Vector values{static_cast<double>(state.step)};
  archive.numbers("state/step", values);
  archive.numbers("state/time", values = {state.time});
  store_flow(archive, space, state.velocity());
  archive.unknowns("state/velocity", values = state.velocity());
  if (state.reaction.extent == PressureNeed::everywhere)
    archive.cells(pressure_section, values = state.reaction.pressure, space.sizes().n_pressures);
  // Unlike `at_nodes`, the unknowns keep their values on a solid's side of its wall.
  if (!state.scalars.empty()) {
    const ScalarSpace nodes(space);
    for (std::size_t s = 0; s < state.scalars.size(); ++s)
      archive.unknowns(section_of(state.scalars[s].name), nodes, values = state.levels[0][s + 1]);
  }
  return std::make_shared<const Checkpoint>(std::move(archive).release());
}

} // namespace

CellFlow flow_of_state(const Space& space, const State& state, std::shared_ptr<const FlowCells> cells) {
  if (state.levels[0].empty())
    throw RunError("the run has no flow, since it failed at its start.");
  CellFlow flow{std::move(cells), state.step, state.time, fields_of(space.sizes(), scalar_names(state)),
                [&] { return checkpoint_of_state(space, state); }};
  flow.fields[0].coefficients = space.coefficients(state.velocity());
  if (state.reaction.extent == PressureNeed::everywhere)
    flow.fields[1].coefficients = state.reaction.pressure;
  for (std::size_t s = 0; s < state.scalars.size(); ++s)
    flow.fields[2 + s].coefficients = state.scalars[s].at_nodes;
  return flow;
}

Flow flow_of_checkpoint(const Checkpoint& checkpoint, MPI_Comm comm) {
  return flow_on(cells_of(checkpoint, comm), part_of(checkpoint, ""));
}

std::vector<Eigenmode> modes_of_checkpoint(const Checkpoint& checkpoint, MPI_Comm comm) {
  const std::shared_ptr<const FlowCells> cells = cells_of(checkpoint, comm);
  std::vector<Eigenmode> modes;
  while (true) {
    const std::string prefix = mode_prefix(static_cast<int>(modes.size()) + 1);
    const auto numbers = checkpoint.numbers.find(prefix + mode_numbers);
    if (numbers == checkpoint.numbers.end() || numbers->second.size() != 3)
      return modes;
    Eigenmode& mode =
        modes.emplace_back(Eigenmode{{numbers->second[0], numbers->second[1]}, numbers->second[2], {}, {}});
    for (std::size_t part = 0; part < mode_parts.size(); ++part)
      if (checkpoint.holds(prefix + mode_parts[part] + flow_velocity) && (part % 2 == 0 || mode.eigenvalue.imag() != 0))
        (part < 2 ? mode.parts : mode.adjoint_parts)
            .push_back(flow_on(cells, part_of(checkpoint, prefix + mode_parts[part])));
  }
}

// Sending, receiving and sorting each take a copy.
void require_room_to_gather(double n_own_numbers, const std::string& what, MPI_Comm comm) {
  const double n = mpi::sum(n_own_numbers, comm);
  const double needed = 4 * sizeof(double) * n;
  const double room = available_memory(comm) / mpi::size(comm);
  if (needed > room || n > std::numeric_limits<int>::max())
    throw InputError(
        format("%s would be %.3g numbers on each rank, and take %s while they are gathered. The limits are "
               "%d numbers, and the rank's %s. Ask for less, or use fewer ranks on each machine.",
               what.c_str(), n, bytes_to_string(needed).c_str(), std::numeric_limits<int>::max(),
               bytes_to_string(room).c_str()));
}

} // namespace emapr
