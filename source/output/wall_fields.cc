#include <emapr/output/field_files.h>
#include <emapr/output/sub_cells.h>
#include <emapr/statistics/wall_samples.h>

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

/// ½ (1 − |mean τ| / mean |τ|)
Vector oscillatory_shear_indices(const MeanFlow& mean) {
  Vector indices(mean.wall_magnitudes.size());
  for (std::size_t i = 0; i < indices.size(); ++i)
    if (const double* stress = &mean.wall_stresses[3 * i]; mean.wall_magnitudes[i] > 0)
      indices[i] = std::max(0.0, (1 - norm({stress[0], stress[1], stress[2]}) / mean.wall_magnitudes[i]) / 2);
  return indices;
}

/// One array of the file, among the numbers that a vector has for each node.
struct WallArray {
  FieldName field;
  const double* first;
  std::size_t stride;
};

} // namespace

VtuPiece walls_piece(const StatisticSetup& setup, const State& state, const std::optional<MeanFlow>& mean) {
  const int dim = setup.space.dim();
  const std::vector<BoundaryFace>& faces = setup.boundary.faces();
  const WallSamples samples(setup);
  const Vector stresses = samples.shear_stresses(state.velocity(), state);
  Vector pressures;
  Vector ids;
  for (const BoundaryFace& face : faces)
    for (const FacePoint& point : samples.values().points(face.cell, face.face)) {
      pressures.push_back(state.reaction.exists() ? samples.values().pressure(point, state.reaction.pressure) : 0);
      ids.push_back(setup.space.mesh().boundaries[face.boundary].id);
    }
  std::vector<WallArray> arrays{{{"wall_shear_stress", dim}, stresses.data(), 3},
                                {{"pressure", 1}, pressures.data(), 1},
                                {{"boundary_id", 1}, ids.data(), 1}};
  if (mean)
    arrays.push_back({{"mean_wall_shear_stress", dim}, mean->wall_stresses.data(), 3});
  const Vector indices = mean ? oscillatory_shear_indices(*mean) : Vector();
  if (mean && mean->has_wall_magnitudes) {
    arrays.push_back({{"mean_wall_shear_magnitude", 1}, mean->wall_magnitudes.data(), 1});
    arrays.push_back({{"oscillatory_shear_index", 1}, indices.data(), 1});
  }
  const Vector heat = setup.settings.physics.heat.is_on ? samples.heat(state) : Vector();
  if (setup.settings.physics.heat.is_on) {
    arrays.push_back({{"temperature", 1}, heat.data(), 2});
    arrays.push_back({{"heat_flux", 1}, heat.empty() ? nullptr : &heat[1], 2});
  }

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
        for (const auto& [field, first, stride] : arrays)
          std::copy_n(first + (f * points.size() + node) * stride, field.n_components,
                      std::back_inserter(piece.values));
        std::copy_n(points[node].position.begin(), dim, std::back_inserter(piece.values));
      }
  }
  return piece;
}

} // namespace emapr
