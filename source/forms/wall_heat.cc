#include <emapr/base/mpi.h>
#include <emapr/forms/wall_heat.h>

namespace emapr {
WallHeat::WallHeat(const ScalarSpace& space, const BoundaryConditions& boundary, const TemperatureBoundary& fixed)
    : space_(space), fixed_(fixed), reach_(boundary.conditions().size()) {
  for (int cell = 0; cell < space.n_cells(); ++cell)
    if (!std::all_of(space.unknowns(cell), space.unknowns(cell) + space.unknowns_per_cell(),
                     [&](int node) { return fixed.constraints().is_free(node); }))
      batches_.push_back(cell / simd_width);
  batches_.erase(std::unique(batches_.begin(), batches_.end()), batches_.end());

  const FaceValues values(space.flow(), face_degree(space.flow().sizes()));
  for (int wall = 0; wall < static_cast<int>(reach_.size()); ++wall) {
    std::vector<bool> on_wall(space.size());
    for (const TemperatureBoundary::Node& node : fixed.nodes())
      on_wall[node.index] = std::binary_search(node.boundaries.begin(), node.boundaries.end(), wall);
    for (const BoundaryFace& face : boundary.faces())
      if (face.boundary != wall && boundary.conditions()[face.boundary].temperature.is_set())
        add_reach(values, face, wall, on_wall);
  }
}

void WallHeat::add_reach(const FaceValues& values, const BoundaryFace& face, int wall,
                         const std::vector<bool>& on_wall) {
  const int* nodes = space_.unknowns(face.cell);
  for (const int i : space_.flow().element().basis.face_nodes(face.face)) {
    if (!on_wall[nodes[i]])
      continue;
    const std::vector<FacePoint> points = values.points(face.cell, face.face);
    for (int j = 0; j < space_.unknowns_per_cell(); ++j) {
      double integral = 0;
      for (const FacePoint& point : points)
        integral += point.weight * values.shape(point, i) * dot(values.shape_gradient(point, j), point.normal);
      reach_[wall].unknowns.push_back(nodes[j]);
      reach_[wall].values.push_back(integral);
    }
  }
}

Vector WallHeat::evaluate(const HeatTerms& terms, const HeatLoad& load, const Vector& rate, double diffusivity,
                          const Vector& temperature) const {
  Vector residual = load.vector();
  for (const int batch : batches_) {
    NodalValues values{};
    terms.subtract(batch, rate, diffusivity, temperature, values);
    space_.scatter(batch, values.data(), residual);
  }
  Vector fluxes = load.fluxes();
  for (const TemperatureBoundary::Node& node : fixed_.nodes())
    for (const int wall : node.boundaries)
      fluxes[wall] += residual[node.index];
  for (std::size_t wall = 0; wall < fluxes.size(); ++wall)
    fluxes[wall] += diffusivity * reach_[wall].dot(temperature);
  mpi::sum_each(fluxes, space_.comm());
  return fluxes;
}
} // namespace emapr
