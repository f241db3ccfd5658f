#pragma once

#include <emapr/base/point.h>

#include <functional>
#include <vector>

namespace emapr {

/// A coordinate along a direction in which no two points of a mesh are likely to agree. It changes by less than the
/// distance.
inline double skew_coordinate(const Point& x) {
  return dot(x, {0.7548776662, 0.5698402910, 0.3247179572});
}

/// Visits each two points, by their indices, that are within the tolerance of the first, which is the one with the
/// lower skew_coordinate.
void for_each_near_pair(const std::vector<Point>& points, const std::function<double(int)>& tolerance,
                        const std::function<void(int, int)>& visit);

} // namespace emapr
