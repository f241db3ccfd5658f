#include <emapr/base/error.h>
#include <emapr/base/listed.h>
#include <emapr/base/text.h>
#include <emapr/statistics/statistics.h>

namespace emapr {

// In an unnamed namespace, the listed names would be declared there.
static std::vector<std::function<StatisticFactory>> standard_groups() {
  return {
      EMAPR_LISTED(StatisticFactory, make_energies),        EMAPR_LISTED(StatisticFactory, make_gradient_norms),
      EMAPR_LISTED(StatisticFactory, make_momenta),         EMAPR_LISTED(StatisticFactory, make_step_cost),
      EMAPR_LISTED(StatisticFactory, make_boundary_fluxes), EMAPR_LISTED(StatisticFactory, make_velocity_errors),
      EMAPR_LISTED(StatisticFactory, make_pressure_errors), EMAPR_LISTED(StatisticFactory, make_scalars),
      EMAPR_LISTED(StatisticFactory, make_scalar_errors),   EMAPR_LISTED(StatisticFactory, make_forces),
      EMAPR_LISTED(StatisticFactory, make_probes),          EMAPR_LISTED(StatisticFactory, make_surfaces),
      EMAPR_LISTED(StatisticFactory, make_driving_force),   EMAPR_LISTED(StatisticFactory, make_unknowns),
  };
}

Statistics::Statistics(const StatisticSetup& setup) : Statistics(setup, standard_groups()) {}

Statistics::Statistics(const StatisticSetup& setup, const Factories& factories)
    : setup_(std::make_unique<StatisticSetup>(setup)) {
  for (const auto& make : factories)
    add(make);
}

void Statistics::add(std::function<StatisticFactory> make) {
  if (auto group = make(*setup_))
    groups_.push_back(std::move(group));
  factories_.push_back(std::move(make));
}

Row Statistics::row(const State& state) {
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

void Statistics::add_gradient(State& state, StateGradient& gradient) {
  for (const auto& group : groups_)
    group->add_gradient(state, gradient);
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
