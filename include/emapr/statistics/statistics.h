#pragma once

#include <emapr/statistics/statistic.h>

namespace emapr {

/// All columns of a case.
class Statistics {
public:
  explicit Statistics(const StatisticSetup& setup);

  /// Throws a RunError if a value is not finite.
  Row row(const FlowState& state);
  PressureNeed pressure_need() const;
  std::vector<int> watched_cells() const;

private:
  std::vector<std::unique_ptr<Statistic>> groups_;
};

} // namespace emapr
