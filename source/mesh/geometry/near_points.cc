#include <emapr/mesh/geometry/near_points.h>

#include <algorithm>

namespace emapr {

void for_each_near_pair(const std::vector<Point>& points, const std::function<double(int)>& tolerance,
                        const std::function<void(int, int)>& visit) {
  std::vector<std::pair<double, int>> sorted;
  sorted.reserve(points.size());
  for (const Point& point : points)
    sorted.emplace_back(skew_coordinate(point), static_cast<int>(sorted.size()));
  std::sort(sorted.begin(), sorted.end());
  for (auto a = sorted.begin(); a != sorted.end(); ++a) {
    const double reach = tolerance(a->second);
    for (auto b = a + 1; b != sorted.end() && b->first <= a->first + reach; ++b)
      if (norm(points[a->second] - points[b->second]) <= reach)
        visit(a->second, b->second);
  }
}

} // namespace emapr
