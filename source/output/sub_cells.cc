#include <emapr/element/split.h>
#include <emapr/output/sub_cells.h>

#include <algorithm>

namespace emapr {
namespace {

using Corners = std::vector<Point>;

// Each is shrunk by less than single precision shows, so that its points take its own side of a jump.
std::vector<Corners> split_pieces() {
  std::vector<Corners> pieces(3);
  for (int piece = 0; piece < 3; ++piece) {
    const auto corners = piece_corners(piece);
    for (const Point& corner : corners)
      pieces[piece].push_back(corner + 1e-10 * (corners[0] + corners[1] + corners[2] - 3 * corner));
  }
  return pieces;
}

bool is_upright(const Corners& c) {
  return dot(cross(c[1] - c[0], c[2] - c[0]), c.size() == 3 ? Point(0, 0, 1) : c[3] - c[0]) > 0;
}

std::vector<int> number_nodes(Corners nodes, int degree, std::vector<Point>& points) {
  constexpr std::array<std::array<int, 2>, 6> vtk_edges{{{0, 1}, {1, 2}, {2, 0}, {0, 3}, {1, 3}, {2, 3}}};
  const int n_edges = degree == 1 ? 0 : nodes.size() == 3 ? 3 : 6;
  for (int e = 0; e < n_edges; ++e)
    nodes.push_back(0.5 * (nodes[vtk_edges[e][0]] + nodes[vtk_edges[e][1]]));

  std::vector<int> numbers;
  for (const Point& node : nodes) {
    const auto found =
        std::find_if(points.begin(), points.end(), [&](const Point& p) { return norm(p - node) < 1e-13; });
    numbers.push_back(static_cast<int>(found - points.begin()));
    if (found == points.end())
      points.push_back(node);
  }
  return numbers;
}

} // namespace

// Freudenthal's: in the sums y_a = x_a + … + x_d the cell is m ≥ y_1 ≥ … ≥ y_d ≥ 0, and each piece climbs a unit cube
// along one axis after another.
std::vector<Corners> subdivide(int dim, int m) {
  std::vector<Corners> pieces;
  for (int cube = 0; cube < std::pow(m, dim); ++cube) {
    std::array axes{0, 1, 2};
    do {
      std::array y{cube % m, cube / m % m, cube / m / m};
      Corners corners;
      for (int i = 0; i <= dim && y[0] >= y[1] && y[1] >= y[2]; ++i) {
        corners.push_back(1.0 / m * Point(y[0] - y[1], y[1] - y[2], y[2]));
        ++y[axes[i % dim]];
      }
      if (static_cast<int>(corners.size()) == dim + 1)
        pieces.push_back(corners);
    } while (std::next_permutation(axes.begin(), axes.begin() + dim));
  }
  return pieces;
}

SubCells::SubCells(const ElementSizes& sizes) : degree(sizes.is_split ? 2 : std::min(sizes.order, 2)) {
  for (Corners corners : sizes.is_split ? split_pieces() : subdivide(sizes.dim, (sizes.order + 1) / 2))
    for (int turn = 0; turn < 2; ++turn) {
      (is_upright(corners) ? upright : mirrored).push_back(number_nodes(corners, degree, points));
      std::swap(corners[0], corners[1]);
    }
}

} // namespace emapr
