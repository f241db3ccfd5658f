#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/statistics/statistics.h>

namespace emapr {

Statistics::Statistics(const StatisticSetup& setup) {
  for (const auto make :
       {make_energies, make_gradient_norms, make_momenta, make_step_cost, make_boundary_fluxes, make_velocity_errors,
        make_pressure_errors, make_heat, make_temperature_error, make_forces, make_probes})
    if (auto group = make(setup))
      groups_.push_back(std::move(group));
}

Row Statistics::row(const FlowState& state) {
  Row row{{"step", state.step}, {"time", state.time}};
  for (const auto& group : groups_)
    group->append(state, row);
  for (const Entry& entry : row)
    if (!std::isfinite(entry.value.value_or(0)))
      throw RunError(format("%s is no longer finite. Try a smaller 'time/step', and check the size of the forces and "
                            "velocities.",
                            entry.column.c_str()));
  return row;
}

PressureNeed Statistics::pressure_need() const {
  PressureNeed need = PressureNeed::none;
  for (const auto& group : groups_)
    need = std::max(need, group->pressure_need());
  return need;
}

std::vector<int> Statistics::watched_cells() const {
  std::vector<int> cells;
  for (const auto& group : groups_)
    for (const int cell : group->watched_cells())
      cells.push_back(cell);
  return cells;
}

} // namespace emapr
