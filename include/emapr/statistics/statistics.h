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
  /// The same groups, made anew. Throws an InputError if they do not fit.
  Statistics made_for(const StatisticSetup& setup) const { return {setup, factories_}; }
  /// Collective. The step, the time and each group's columns. Throws a RunError if a value is not finite.
  Row row(const State& state);
  /// Collective. See Statistic.
  void add_gradient(State& state, StateGradient& gradient);
  /// The most that any group needs.
  PressureNeed pressure_need() const;
  /// Those of all groups. A cell may come more than once.
  std::vector<int> watched_cells() const;

private:
  using Factories = std::vector<std::function<StatisticFactory>>;
  Statistics(const StatisticSetup& setup, const Factories& factories);

  /// By pointer, so that it can be assigned.
  std::unique_ptr<const StatisticSetup> setup_;
  Factories factories_;
  std::vector<std::unique_ptr<Statistic>> groups_;
};

} // namespace emapr
