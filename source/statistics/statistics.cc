#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/statistics/statistics.h>

namespace emapr {

Statistics::Statistics(const StatisticSetup& setup) {
  for (const auto make : {make_energies, make_gradient_norms, make_momenta, make_step_cost, make_boundary_fluxes,
                          make_velocity_errors, make_pressure_errors})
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

bool Statistics::needs_pressure() const {
  return std::any_of(groups_.begin(), groups_.end(), [](const auto& group) { return group->needs_pressure(); });
}

} // namespace emapr
