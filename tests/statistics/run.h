#pragma once

#include "support/random_flow.h"

#include <emapr/statistics/statistics.h>
#include <emapr/time/time_stepper.h>

namespace emapr {

using Columns = std::map<std::string, Vector>;

/// Runs a case on a mesh, with one condition on all its boundaries.
inline Columns run_case(const Case& settings, const Mesh& mesh, BoundaryType type, const Field& velocity = {}) {
  Log log(mesh.comm, nullptr);
  Timings timings;
  const Space space(mesh, settings.discretization);
  BoundaryConditions boundary(space, {mesh.boundaries.size(), {"", type, velocity, {}}}, log);
  Statistics statistics({settings, space, boundary});
  TimeStepper stepper(settings, space, boundary, timings);
  Columns columns;
  for (stepper.start();; stepper.advance([&](int) { return statistics.needs_pressure(); })) {
    for (const auto& [name, value] : statistics.row(stepper.state()))
      if (value)
        columns[name].push_back(*value);
    if (stepper.is_finished())
      return columns;
  }
}

/// The first dim of three components.
inline Field vector_field(int dim, std::vector<std::string> components) {
  components.resize(dim);
  return make_field(components);
}

/// Three steps of a swirl that no element holds exactly, solved tightly.
inline Case swirl_case(int dim, int order) {
  Case settings;
  settings.discretization.order = order;
  settings.initial.velocity = vector_field(dim, {"sin(3*y + z) - x*y", "cos(4*x) + y*z", "x*x - y"});
  settings.time = {TimeScheme::crank_nicolson, Linearization::extrapolated, 0.02, 0.06};
  settings.solver = {PreconditionerKind::automatic, false, 1e-13, 1e-12};
  return settings;
}

} // namespace emapr
