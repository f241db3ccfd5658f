#pragma once

#include <emapr/statistics/statistic.h>
#include <functional>

namespace emapr {

/// All columns of a case.
class Statistics {
public:
  explicit Statistics(const StatisticSetup& setup);

  /// Its columns come last.
  void add(std::function<StatisticFactory> make);
  /// Makes all of its groups anew for another space.
  void use(const StatisticSetup& setup);
  /// Collective. The step, the time and each group's columns. Throws a RunError if a value is not finite.
  Row row(const State& state);
  /// Collective. See Statistic.
  void add_gradient(State& state, StateGradient& gradient);
  /// The most that any group needs.
  PressureNeed pressure_need() const;
  /// Those of all groups. A cell may come more than once.
  std::vector<int> watched_cells() const;

private:
  std::optional<StatisticSetup> setup_;
  std::vector<std::function<StatisticFactory>> factories_;
  std::vector<std::unique_ptr<Statistic>> groups_;
};

} // namespace emapr
