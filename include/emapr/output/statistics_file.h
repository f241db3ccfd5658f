#pragma once

#include <emapr/output/folder.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

/// statistics.csv. Each row is on disk when `write` returns.
class StatisticsFile {
public:
  explicit StatisticsFile(const OutputFolder& folder) : folder_(folder) {}

  void write(const Row& row);

private:
  const OutputFolder& folder_;
  bool has_header_ = false;
};

} // namespace emapr
