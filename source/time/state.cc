#include <emapr/base/text.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/space/transfer.h>
#include <emapr/time/problem.h>
#include <emapr/time/state.h>

#include <sstream>

namespace emapr {

namespace {

/// Each field's section is the prefix and its name. A level that is not stored has no fields.
void persist_level(Archive& archive, const Problem& problem, const std::string& prefix, FieldVectors& level) {
  const bool exists = archive.restores() ? archive.holds(prefix + "velocity") : !level.empty();
  level.resize(exists ? problem.equations.n_fields() : 0);
  if (!exists)
    return;
  archive.unknowns(prefix + "velocity", level[velocity_field]);
  for (const Scalar& scalar : problem.scalars) {
    archive.unknowns(prefix + scalar.properties.stored_name(), scalar.space, level[scalar.field]);
    if (!archive.holds(prefix + scalar.properties.stored_name()))
      throw InputError("it has no " + scalar.properties.name + ", and the case has");
  }
}

/// Refuses a checkpoint with a scalar that the case lacks.
void persist_names(Archive& archive, const std::vector<ScalarState>& scalars) {
  std::vector<std::string> names(scalars.size());
  std::transform(scalars.begin(), scalars.end(), names.begin(), [](const ScalarState& one) { return one.name; });
  std::string stored =
      archive.restores() ? (archive.holds("state/temperature") ? "temperature" : "") : join(names, " ");
  if (archive.restores() ? archive.holds("state/scalars") : !names.empty())
    archive.text("state/scalars", stored);
  std::istringstream words(stored);
  for (std::string name; words >> name;)
    if (std::find(names.begin(), names.end(), name) == names.end())
      throw InputError("it has " + (name == "temperature" ? "a temperature" : "the scalar '" + name + "'") +
                       ", and the case has none");
}

void persist_reaction(Archive& archive, const Space& space, const std::string& name, Reaction& reaction) {
  if (archive.restores() && !archive.holds(name + "/pressure extent"))
    return;
  archive.number(name + "/pressure extent", reaction.extent);
  if (!reaction.exists())
    return;
  archive.cells(name + "/pressure", reaction.pressure, space.sizes().n_pressures);
  archive.numbers(name + "/forces", reaction.forces);
}

} // namespace

State::State(const Problem& problem) {
  for (const Scalar& scalar : problem.scalars)
    scalars.push_back({scalar.properties.name, scalar.properties.content_name(), scalar.properties.stored_name()});
}

void State::update_nodal_values(const Problem& problem) {
  const std::size_t n = problem.space.sizes().n_nodes;
  for (const Scalar& scalar : problem.scalars) {
    Vector& values = scalars[scalar.field - 1].at_nodes = scalar.space.by_cells(levels[0][scalar.field]);
    for (int cell = 0; problem.mesh.has_solids && cell < problem.space.n_cells(); ++cell)
      if (scalar.capacity[cell / simd_width][cell % simd_width] == 0)
        std::fill_n(&values[cell * n], n, 0);
  }
}

void State::persist(Archive& archive, const Problem& problem) {
  archive.number("state/step", step);
  archive.number("state/time", time);
  archive.number("state/step length", step_length);
  archive.number("state/iterations", iterations);
  archive.number("state/total iterations", total_iterations);
  persist_level(archive, problem, "state/", levels[0]);
  if (levels[0].empty())
    throw DamagedCheckpoint("it has no velocity");
  persist_names(archive, scalars);
  persist_level(archive, problem, "time/older ", levels[1]);
  persist_level(archive, problem, "time/oldest ", levels[2]);
  persist_level(archive, problem, "time/fourth ", levels[3]);
  if (archive.restores())
    spacings = {step > 0 ? step_length : 0};
  archive.optional_number("time/newest spacing", spacings[0]);
  if (!levels[2].empty())
    archive.number("time/older step length", spacings[1]);
  if (!levels[3].empty())
    archive.number("time/oldest step length", spacings[2]);
  for (int c = 0; problem.mean_velocity && c < 3; ++c) {
    archive.optional_number(std::string("state/driving force ") + "xyz"[c], driving_force[c]);
    archive.optional_number(std::string("time/midpoint/driving force ") + "xyz"[c], midpoint_driving_force[c]);
  }
  for (std::size_t level = 0; problem.circuits && level < circuit_pressures.size(); ++level)
    archive.optional_numbers("time/circuit pressures " + std::to_string(level), circuit_pressures[level]);
  persist_level(archive, problem, "steady/kept ", kept);
  for (ScalarState& scalar : scalars) {
    archive.numbers("state/" + scalar.content_name + " fluxes", scalar.fluxes);
    archive.optional_numbers("time/midpoint/" + scalar.content_name + " fluxes", scalar.midpoint_fluxes);
    const int n_faces = problem.space.dim() + 1;
    archive.cells("state/" + scalar.content_name + " face fluxes", scalar.face_fluxes, n_faces);
    archive.cells("time/midpoint/" + scalar.content_name + " face fluxes", scalar.midpoint_face_fluxes, n_faces);
  }
  persist_reaction(archive, problem.space, "state", reaction);
  persist_reaction(archive, problem.space, "time/midpoint", midpoint_reaction);

  // The solver's pressure is only its next guess, and a bad one if it still has the hydrostatic part.
  bool is_dynamic = !archive.restores();
  archive.optional_number("state/solver pressure is dynamic", is_dynamic);
  if (!is_dynamic)
    std::fill_n(problem.space.pressure(levels[0][velocity_field]), problem.space.n_cells(), 0);
  if (archive.restores())
    update_nodal_values(problem);
}

void State::move(const Transfer& transfer, const Problem& to, std::array<FieldVectors, most_levels> new_levels) {
  levels = std::move(new_levels);
  kept.clear();
  for (Reaction* own : {&reaction, &midpoint_reaction})
    if (own->exists())
      own->pressure = transfer.pressure(own->pressure);
  for (ScalarState& scalar : scalars)
    scalar.face_fluxes = scalar.midpoint_face_fluxes = {};
  update_nodal_values(to);
}

} // namespace emapr
