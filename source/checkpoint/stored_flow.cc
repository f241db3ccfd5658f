#include <emapr/checkpoint/stored_flow.h>

#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/checkpoint/listing.h>
#include <emapr/checkpoint/nearby_cells.h>
#include <emapr/checkpoint/stored_mesh.h>
#include <emapr/input/keys/unused_keys.h>

namespace emapr {
namespace {

/// `values` are as [cell][function][component], for the first functions of the basis.
Field stored_field(const std::shared_ptr<NearbyCells>& cells, Vector values, int n_functions, int n_components,
                   const Field& elsewhere, const Origin& origin) {
  const auto shared = std::make_shared<const Vector>(std::move(values));
  const auto at = [=](int dim, const std::vector<Point>& points, double /*t*/) {
    std::vector<Point> sums(points.size());
    std::vector<std::size_t> places;
    std::vector<Point> outside;
    for (std::size_t p = 0; p < points.size(); ++p)
      if (const auto site = cells->find(points[p])) {
        for (int i = 0; i < n_functions; ++i)
          for (int c = 0; c < n_components; ++c)
            sums[p][c] += site->shapes[i].value * (*shared)[(site->cell * n_functions + i) * n_components + c];
      } else {
        places.push_back(p);
        outside.push_back(points[p]);
      }
    outside = elsewhere.at(dim, outside, 0);
    for (std::size_t i = 0; i < places.size(); ++i)
      sums[places[i]] = outside[i];
    return sums;
  };
  return {{}, origin, at};
}

/// Returns whether the cells cover the mesh.
bool check_overlap(const NearbyCells& cells, const Mesh& mesh, const std::string& source, Log& log) {
  const auto is_outside = [&](const Cell& cell) { return !cells.find(cell_centre(mesh, cell)); };
  const std::int64_t n_outside =
      mpi::sum(std::int64_t{std::count_if(mesh.cells.begin(), mesh.cells.end(), is_outside)}, mesh.comm);
  if (n_outside == mesh.n_global_cells)
    throw InputError("the case's mesh lies outside that of " + source + ". Check 'mesh/scale' and the coordinates.");
  if (n_outside > 0)
    log.warning(std::to_string(n_outside) + " of the " + std::to_string(mesh.n_global_cells) +
                " cells lie outside the mesh of " + source + ", and start from the case's own initial conditions.");
  return n_outside == 0;
}

void warn_of_replaced(const Case& settings, const std::string& path, Log& log) {
  if (const auto warning = unused_key(settings, path, "the 'checkpoint' takes its place on the whole mesh"))
    log.warning(*warning);
}

void add_mode(const InitialConditions& initial, FoundCheckpoint& found, Log& log) {
  Checkpoint& checkpoint = found.contents;
  int n_modes = 0;
  while (checkpoint.holds(mode_prefix(n_modes + 1) + flow_velocity))
    ++n_modes;
  if (n_modes < initial.mode)
    throw InputError(format("the checkpoint '%s' has %d mode%s, and 'mode' is %d. Run its case with 'stability/modes = "
                            "%d' and 'checkpoint/at end = true'.",
                            found.path.c_str(), n_modes, n_modes == 1 ? "" : "s", initial.mode, initial.mode));
  for (auto& [name, section] : checkpoint.cells)
    if (const std::string part = mode_prefix(initial.mode) + name; checkpoint.holds(part))
      add_scaled(section.values, initial.mode_amplitude, checkpoint.cell_values(part, section.width));
  log.line(format("Mode %d is added with the amplitude %g.", initial.mode, initial.mode_amplitude));
}

StoredStart take_fields(FoundCheckpoint found, const Case& settings, const Origin& origin, const Space& space,
                        Log& log) {
  StoredStart start{settings.initial, {}};
  std::vector<std::string> taken{"velocity"};
  const Checkpoint& checkpoint = found.contents;
  const std::string source =
      settings.initial.given_flow ? "the given flow" : "the checkpoint '" + found.path.string() + "'";
  const int dim = space.dim();
  if (checkpoint.dim != dim)
    throw InputError(format("%s is %dD, and the case's mesh is %dD. Name one of the same dimension.", source.c_str(),
                            checkpoint.dim, dim));
  try {
    if (settings.initial.mode > 0)
      add_mode(settings.initial, found, log);
    const auto cells = std::make_shared<NearbyCells>(checkpoint, space.mesh());
    const bool covers = check_overlap(*cells, space.mesh(), source, log);
    if (covers && !settings.initial.given_flow)
      warn_of_replaced(settings, "initial conditions/velocity", log);
    const auto take = [&](const std::string& name, int n_functions, int n_components, Field& field) {
      const int width = n_functions * n_components;
      field = stored_field(cells, cells->fetch(checkpoint.cell_values(name, width), width), n_functions, n_components,
                           field, origin);
    };
    for (std::size_t s = 0; s < settings.physics.scalars.size(); ++s) {
      const ScalarProperties& scalar = settings.physics.scalars[s];
      if (!checkpoint.holds("state/" + scalar.stored_name()))
        continue;
      if (covers && !settings.initial.given_flow)
        warn_of_replaced(settings, settings.initial.scalars[s].origin.key, log);
      take("state/" + scalar.stored_name(), checkpoint.sizes().n_nodes, 1, start.conditions.scalars[s]);
      taken.push_back(scalar.name);
    }
    if (checkpoint.holds("state/velocity") && difference_from(space, checkpoint).empty()) {
      Archive(space, std::move(found.contents)).unknowns("state/velocity", start.unknowns.emplace());
      start.conditions.velocity = {};
    } else {
      take(flow_velocity, checkpoint.sizes().n_scalars, dim, start.conditions.velocity);
    }
  } catch (const DamagedCheckpoint& error) {
    throw InputError(source + " is damaged: " + error.what() + ".");
  }
  log.line("The initial " + join(taken, " and ") + (taken.size() > 1 ? " come from " : " comes from ") + source + ".");
  return start;
}

} // namespace

void store_flow(Archive& archive, const Space& space, const Vector& velocity, const std::string& prefix) {
  Vector coefficients = space.coefficients(velocity);
  archive.cells(prefix + flow_velocity, coefficients, space.sizes().n_scalars * space.dim());
}

StoredStart stored_start(const Case& settings, const Space& space, Log& log) {
  const InitialConditions& initial = settings.initial;
  const Origin& origin = settings.origins.at("initial conditions/checkpoint");
  try {
    return take_fields(initial.given_flow ? FoundCheckpoint{initial.checkpoint, *initial.given_flow}
                                          : find_checkpoint(initial.checkpoint, space.comm(), log),
                       settings, origin, space, log);
  } catch (const InputError& error) {
    origin.refuse(error.what());
  }
}

} // namespace emapr
