#pragma once

#include <emapr/space/boundary_conditions.h>
#include <emapr/time/flow_state.h>

namespace emapr {

struct Entry {
  std::string column;
  /// None for a value that does not exist yet.
  std::optional<double> value;
};
using Row = std::vector<Entry>;

/// A group of columns of statistics.csv.
class Statistic {
public:
  virtual ~Statistic() = default;

  /// Appends the same columns each time, with the same values on every rank.
  virtual void append(const FlowState& state, Row& row) = 0;

  virtual PressureNeed pressure_need() const { return PressureNeed::none; }
  /// The cells of this rank that `watched` stands for, beside those of the forces.
  virtual std::vector<int> watched_cells() const { return {}; }
};

struct StatisticSetup {
  const Case& settings;
  const Space& space;
  const BoundaryConditions& boundary;
};

// Each gives null if the case does not ask for its columns.
std::unique_ptr<Statistic> make_energies(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_gradient_norms(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_momenta(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_step_cost(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_boundary_fluxes(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_velocity_errors(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_pressure_errors(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_heat(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_temperature_error(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_forces(const StatisticSetup& setup);
std::unique_ptr<Statistic> make_probes(const StatisticSetup& setup);

} // namespace emapr
