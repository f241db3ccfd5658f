#include <emapr/output/sub_cells.h>
#include <emapr/output/vtu_pieces.h>
#include <emapr/output/wall_arrays.h>

#include <algorithm>

namespace emapr {
namespace {

/// The corners of each piece of the reference face, as indices of its nodes.
std::vector<std::vector<std::size_t>> face_pieces(const std::vector<Point>& nodes, const ElementSizes& sizes) {
  std::vector<std::vector<std::size_t>> pieces;
  for (const std::vector<Point>& simplex : subdivide(sizes.dim - 1, sizes.order)) {
    pieces.emplace_back();
    for (const Point& corner : simplex) {
      const auto node =
          std::find_if(nodes.begin(), nodes.end(), [&](const Point& x) { return norm(x - corner) < 1e-9; });
      EMAPR_ASSERT(node != nodes.end());
      pieces.back().push_back(node - nodes.begin());
    }
  }
  return pieces;
}

std::vector<std::size_t> facing_outward(std::vector<std::size_t> corners, const std::vector<FacePoint>& points) {
  const auto edge = [&](int to) { return points[corners[to]].position - points[corners[0]].position; };
  if (dot(cross(edge(1), corners.size() == 2 ? Point(0, 0, 1) : edge(2)), points[corners[0]].normal) < 0)
    std::swap(corners[0], corners[1]);
  return corners;
}

} // namespace

VtuPiece walls_piece(const StatisticSetup& setup, const State& state, const std::optional<MeanFlow>& mean) {
  const int dim = setup.space.dim();
  const std::vector<BoundaryFace>& faces = setup.boundary.faces();
  const WallSamples samples(setup);
  const std::vector<WallArray> arrays = wall_arrays(setup, samples, state, mean);

  VtuPiece piece{dim, dim - 1, 1, {}};
  for (const WallArray& array : arrays)
    piece.fields.push_back(array.field);
  const auto pieces = face_pieces(samples.nodes(), setup.space.sizes());
  for (std::size_t f = 0; f < faces.size(); ++f) {
    if (!setup.boundary.conditions()[faces[f].boundary].is_wall())
      continue;
    const std::vector<FacePoint> points = samples.values().points(faces[f].cell, faces[f].face);
    for (const std::vector<std::size_t>& corners : pieces)
      for (const std::size_t node : facing_outward(corners, points)) {
        for (const auto& [field, values] : arrays)
          std::copy_n(&values[(f * points.size() + node) * field.n_components], field.n_components,
                      std::back_inserter(piece.values));
        std::copy_n(points[node].position.begin(), dim, std::back_inserter(piece.values));
      }
  }
  return piece;
}

} // namespace emapr
