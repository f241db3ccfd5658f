#pragma once

#include <emapr/output/folder.h>
#include <emapr/space/point_sampler.h>
#include <emapr/statistics/time_averages.h>

namespace emapr {

/// lines/line-1.csv and so on. Each call appends a row for each point.
class LineFiles {
public:
  /// Throws an InputError for a line with no point in the mesh.
  LineFiles(const Case& settings, const Space& space);

  void write(const OutputFolder& folder, const FlowState& state, const std::optional<MeanFlow>& mean) const;

private:
  /// As [point][component]; empty if there are none yet.
  struct Samples {
    std::vector<std::string> columns;
    Vector values;
  };
  std::vector<Samples> sample(const FlowState& state, const std::optional<MeanFlow>& mean) const;

  const OutputSettings& output_;
  int dim_;
  bool has_heat_;
  std::vector<Point> points_;
  PointSampler sampler_;
};

} // namespace emapr
