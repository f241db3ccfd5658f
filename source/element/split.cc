#include <emapr/base/assert.h>
#include <emapr/element/split.h>

#include <algorithm>

namespace emapr {

int piece_of(const Point& x) {
  const auto lambda = barycentric(x);
  return static_cast<int>(std::min_element(lambda.begin(), lambda.begin() + 3) - lambda.begin());
}

std::array<Point, 3> piece_corners(int piece) {
  EMAPR_ASSERT(0 <= piece && piece < 3);
  std::array corners{Point(0, 0), Point(1, 0), Point(0, 1)};
  corners[piece] = {1.0 / 3, 1.0 / 3};
  return corners;
}

// On piece i the hat function of the centroid is 3λ_i, and that of vertex j is λ_j − λ_i.
std::array<Jet, 4> split_bubbles(const Point& x) {
  const int i = piece_of(x);
  const auto lambda = barycentric(x);
  const Jet centre{3 * lambda[i], 3 * barycentric_gradient(2, i)};
  std::array<Jet, 4> jets{centre};
  for (int j = 0; j < 3; ++j)
    jets[j + 1] =
        centre * Jet{4 * (lambda[j] - lambda[i]), 4 * (barycentric_gradient(2, j) - barycentric_gradient(2, i))};
  return jets;
}

Quadrature on_each_piece(const Quadrature& rule) {
  Quadrature result;
  for (int piece = 0; piece < 3; ++piece) {
    const auto corners = piece_corners(piece);
    for (int q = 0; q < rule.size(); ++q) {
      const auto lambda = barycentric(rule.points[q]);
      result.points.push_back(lambda[0] * corners[0] + lambda[1] * corners[1] + lambda[2] * corners[2]);
      result.weights.push_back(rule.weights[q] / 3);
    }
  }
  return result;
}

} // namespace emapr
