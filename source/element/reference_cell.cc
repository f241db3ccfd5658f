#include <emapr/base/assert.h>
#include <emapr/element/reference_cell.h>

#include <algorithm>
#include <map>

namespace emapr {

std::array<double, 4> barycentric(const Point& x) {
  return {1 - x[0] - x[1] - x[2], x[0], x[1], x[2]};
}

Point barycentric_gradient(int dim, int vertex) {
  EMAPR_ASSERT(0 <= vertex && vertex <= dim);
  Point gradient;
  for (int a = 0; a < dim; ++a)
    gradient[a] = vertex == 0 ? -1 : vertex == a + 1 ? 1 : 0;
  return gradient;
}

// They are kept, since tables ask for them at every point.
const std::vector<MultiIndex>& multi_indices(int length, int degree) {
  EMAPR_ASSERT(1 <= length && length <= 4);
  thread_local std::map<std::pair<int, int>, std::vector<MultiIndex>> known;
  std::vector<MultiIndex>& indices = known[{length, degree}];
  if (!indices.empty())
    return indices;
  for (int i = 0; i <= (length > 1 ? degree : 0); ++i)
    for (int j = 0; j <= (length > 2 ? degree : 0); ++j)
      for (int k = 0; k <= (length > 3 ? degree : 0); ++k)
        if (i + j + k <= degree)
          indices.push_back({degree - i - j - k, i, j, k});

  const auto key = [](const MultiIndex& index) { return std::pair(std::count(index.begin(), index.end(), 0), index); };
  std::sort(indices.begin(), indices.end(), [&](const auto& a, const auto& b) { return key(a) > key(b); });
  return indices;
}

Point node_position(const MultiIndex& node, int order) {
  EMAPR_ASSERT(order > 0 && node[0] + node[1] + node[2] + node[3] == order);
  const double k = order;
  return {node[1] / k, node[2] / k, node[3] / k};
}

Point onto_face(int dim, int face, const Point& x) {
  EMAPR_ASSERT(0 <= face && face <= dim);
  const auto weights = barycentric(x);
  Point result;
  for (int vertex = 1; vertex <= dim; ++vertex)
    if (vertex != face)
      result[vertex - 1] = weights[vertex < face ? vertex : vertex - 1];
  return result;
}

std::vector<Point> onto_all_faces(int dim, const std::vector<Point>& points) {
  std::vector<Point> result;
  for (int face = 0; face <= dim; ++face)
    for (const Point& point : points)
      result.push_back(onto_face(dim, face, point));
  return result;
}

} // namespace emapr
