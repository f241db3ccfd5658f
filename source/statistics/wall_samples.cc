#include <emapr/base/error.h>
#include <emapr/checkpoint/archive.h>
#include <emapr/statistics/wall_samples.h>

namespace emapr {
namespace {

std::vector<Point> reference_face_nodes(int dim, int order) {
  std::vector<Point> nodes;
  for (int j = 0; j <= (dim == 3 ? order : 0); ++j)
    for (int i = 0; i + j <= order; ++i)
      nodes.emplace_back(1.0 * i / order, 1.0 * j / order);
  return nodes;
}

} // namespace

WallSamples::WallSamples(const StatisticSetup& setup)
    : setup_(setup), viscosity_(setup.settings.physics, setup.space),
      nodes_(reference_face_nodes(setup.space.dim(), setup.space.sizes().order)),
      values_(setup.space, Quadrature{nodes_, Vector(nodes_.size())}) {}

NodalValues WallSamples::temperatures(int batch, const State& state) const {
  const Vector& at_nodes = state.scalar("temperature").at_nodes;
  const std::size_t n = setup_.space.sizes().n_nodes;
  NodalValues nodal{};
  for (int lane = 0; lane < setup_.space.n_lanes(batch); ++lane)
    for (std::size_t node = 0; node < n; ++node)
      nodal[node][lane] = at_nodes[(batch * simd_width + lane) * n + node];
  return nodal;
}

Vector WallSamples::shear_stresses(const Vector& velocity, const State& state) const {
  Vector stresses;
  agree_on_errors(setup_.space.comm(), [&] { stresses = own_shear_stresses(velocity, state); });
  return stresses;
}

Vector WallSamples::own_shear_stresses(const Vector& velocity, const State& state) const {
  Vector stresses;
  CellFields fields;
  fields.hold(viscosity_.reads());
  int batch = -1;
  for (const BoundaryFace& face : setup_.boundary.faces()) {
    if (std::exchange(batch, face.cell / simd_width) != face.cell / simd_width) {
      setup_.space.read(batch, velocity, fields.velocity);
      if (fields.fields.has(Viscosity::temperature_field))
        fields.scalar(Viscosity::temperature_field) = temperatures(batch, state);
    }
    for (const FacePoint& point : values_.points(face.cell, face.face)) {
      const auto gradient = values_.gradient(point, fields.velocity);
      const Point stress = -setup_.settings.physics.density *
                           viscosity_.on_face(values_, point, gradient, fields, state.time) *
                           (derivative_along(gradient, point.normal) + rest_of_stress(gradient, point.normal));
      const Point along = stress - dot(stress, point.normal) * point.normal;
      stresses.insert(stresses.end(), along.begin(), along.end());
    }
  }
  return stresses;
}

Vector WallSamples::heat(const State& state) const {
  Vector samples;
  for (const BoundaryFace& face : setup_.boundary.faces()) {
    const BoundaryCondition& condition = setup_.boundary.conditions()[face.boundary];
    const NodalValues nodal = temperatures(face.cell / simd_width, state);
    for (const FacePoint& point : values_.points(face.cell, face.face)) {
      const double temperature = values_.scalar(point, nodal.data());
      double flux = condition.heat_flux(point.position, state.time)[0];
      for (int node = 0; condition.temperature.is_set() && node < setup_.space.sizes().n_nodes; ++node)
        flux -= setup_.settings.physics.heat.diffusivity * (nodal[node][face.cell % simd_width] - temperature) *
                dot(values_.shape_gradient(point, node), point.normal);
      samples.insert(samples.end(), {temperature, flux});
    }
  }
  return samples;
}

// A checkpoint has the same room for each face of each cell.
void WallSamples::persist(Archive& archive, const std::string& name, int n_components, Vector& samples) const {
  const std::vector<BoundaryFace>& faces = setup_.boundary.faces();
  const std::size_t per_face = nodes_.size() * n_components;
  const std::size_t per_cell = per_face * (setup_.space.dim() + 1);
  const auto place = [&](std::size_t i) {
    return faces[i / per_face].cell * per_cell + faces[i / per_face].face * per_face + i % per_face;
  };
  Vector by_cells(archive.restores() ? 0 : setup_.space.n_cells() * per_cell);
  for (std::size_t i = 0; !archive.restores() && i < samples.size(); ++i)
    by_cells[place(i)] = samples[i];
  archive.cells(name, by_cells, static_cast<int>(per_cell));
  samples.resize(by_cells.empty() ? 0 : faces.size() * per_face);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = by_cells[place(i)];
}

} // namespace emapr
