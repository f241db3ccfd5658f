#include "flow_data.h"
#include "same_on_ranks.h"

#include <emapr/space/point_sampler.h>

#include <algorithm>

namespace emapr {
namespace {

std::vector<Point> checked_points(const std::vector<Position>& positions, const Space& space) {
  std::vector<Point> points;
  points.reserve(positions.size());
  for (const auto& [x, y, z] : positions)
    points.emplace_back(x, y, space.dim() == 3 ? z : 0);
  require_same_on_ranks({reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)},
                        "the points to sample", space.comm());
  for (const Point& point : points)
    if (!std::all_of(point.begin(), point.end(), [](double x) { return std::isfinite(x); }))
      throw InputError("the point " + to_string(point, space.dim()) + " to sample is not finite.");
  return points;
}

} // namespace

int Flow::dimension() const {
  return data_->space().dim();
}

int Flow::step() const {
  return data_->state.step;
}

double Flow::time() const {
  return data_->state.time;
}

std::vector<std::optional<Sample>> Flow::sample(const std::vector<Position>& points) const {
  const auto& [present_space, state, has_heat] = *data_;
  const Space& space = present_space();
  const PointSampler sampler(space, checked_points(points, space));
  const bool has_pressure = state.reaction.extent == PressureNeed::everywhere;
  const Vector velocity = sampler.velocity(state.velocity());
  const Vector pressure = has_pressure ? sampler.pressure(state.reaction.pressure) : Vector();
  const Vector temperature = has_heat ? sampler.nodal(state.scalar("temperature").at_nodes, 1) : Vector();

  std::vector<std::optional<Sample>> samples(points.size());
  for (std::size_t p = 0; p < points.size(); ++p) {
    if (!sampler.is_inside(p))
      continue;
    Sample& sample = samples[p].emplace();
    std::copy_n(&velocity[p * space.dim()], space.dim(), sample.velocity.begin());
    if (has_pressure)
      sample.pressure = pressure[p];
    if (has_heat)
      sample.temperature = temperature[p];
  }
  return samples;
}

} // namespace emapr
