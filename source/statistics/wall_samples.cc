#include <emapr/checkpoint/archive.h>
#include <emapr/forms/scalar.h>
#include <emapr/space/transfer.h>
#include <emapr/statistics/wall_samples.h>

#include <map>

namespace emapr {
namespace {

std::vector<Point> reference_face_nodes(int dim, int order) {
  std::vector<Point> nodes;
  for (int j = 0; j <= (dim == 3 ? order : 0); ++j)
    for (int i = 0; i + j <= order; ++i)
      nodes.emplace_back(1.0 * i / order, 1.0 * j / order);
  return nodes;
}

LatticeIndex lattice_index(const Point& node, int order) {
  const auto i = static_cast<int>(std::lround(order * node[0]));
  const auto j = static_cast<int>(std::lround(order * node[1]));
  return {order - i - j, i, j, 0};
}

Vector node_means(const Space& space, const std::vector<Point>& nodes) {
  const int dim = space.dim();
  const Quadrature rule = face_quadrature(dim, 0, space.sizes().order);
  std::vector<Point> in_cell(nodes.size());
  std::transform(nodes.begin(), nodes.end(), in_cell.begin(), [&](const Point& x) { return onto_face(dim, 0, x); });
  const Tabulation at_points(space.element().basis, rule.points);
  const Tabulation at_nodes(space.element().basis, in_cell);
  Vector means(nodes.size());
  for (int node = 0; node < at_nodes.values.rows(); ++node)
    for (int q = 0; q < rule.size(); ++q)
      for (int i = 0; i < space.sizes().n_nodes; ++i)
        means[node] += rule.weights[q] * at_points.values(q, i) * at_nodes.values(node, i);
  return means;
}

} // namespace

WallSamples::WallSamples(const StatisticSetup& setup, std::vector<BoundaryFace> faces)
    : setup_(setup), faces_(std::move(faces)), viscosity_(setup.settings.physics, setup.space),
      nodes_(reference_face_nodes(setup.space.dim(), setup.space.sizes().order)),
      weights_(node_means(setup.space, nodes_)), values_(setup.space, Quadrature{nodes_, Vector(nodes_.size())}) {}

void WallSamples::read_scalars(int batch, FieldSet scalars, const State& state, CellFields& fields) const {
  fields.hold(scalars);
  for (const FieldId field : scalars - FieldSet{velocity_field})
    fields.scalar(field) = nodal_values(setup_.space, batch, state.scalars[field - 1].at_nodes);
}

Vector WallSamples::shear_stresses(const Vector& velocity, const State& state) const {
  viscosity_.set_time(state.time);
  Vector stresses;
  CellFields fields;
  int batch = -1;
  for (const BoundaryFace& face : faces_) {
    if (std::exchange(batch, face.cell / simd_width) != face.cell / simd_width) {
      read_scalars(batch, viscosity_.reads(), state, fields);
      setup_.space.read(batch, velocity, fields.velocity);
    }
    for (const FacePoint& point : values_.points(face.cell, face.face)) {
      const auto gradient = values_.gradient(point, fields.velocity);
      const Point stress = -setup_.settings.physics.density * viscosity_.on_face(values_, point, gradient, fields) *
                           (derivative_along(gradient, point.normal) + rest_of_stress(gradient, point.normal));
      const Point along = stress - dot(stress, point.normal) * point.normal;
      stresses.insert(stresses.end(), along.begin(), along.end());
    }
  }
  viscosity_.throw_fault();
  return stresses;
}

// Where the flux is not given, it is −cκ ∂θ/∂n in the face's cell, shifted to the mean that the residual gives.
Vector WallSamples::scalar(std::size_t index, const State& state) const {
  const Space& space = setup_.space;
  const PhysicalProperties& physics = setup_.settings.physics;
  const auto field = static_cast<FieldId>(index) + 1;
  const std::vector<Medium> media = media_of(setup_.settings, space, field);
  std::map<const Field*, Law> laws;
  CellFields fields;
  const auto value_of_law = [&](const Field& formula, const FacePoint& point) {
    if (!formula.depends_on_scalars())
      return formula(point.position, state.time)[0];
    Law& law = laws.try_emplace(&formula, formula, "", Law::Sign::any, physics, space).first->second;
    law.time = state.time;
    return FaceLaw(law, values_, point, fields).value();
  };
  Vector samples;
  int batch = -1;
  for (const BoundaryFace& face : faces_) {
    if (std::exchange(batch, face.cell / simd_width) != face.cell / simd_width)
      read_scalars(batch, FieldSet::first(static_cast<int>(state.scalars.size()) + 1), state, fields);
    const int lane = face.cell % simd_width;
    const auto medium =
        std::find_if(media.begin(), media.end(), [&](const Medium& one) { return one.capacity[batch][lane] > 0; });
    const ScalarCondition& condition = setup_.boundary.conditions()[face.boundary].scalars[index];
    const bool crosses = media.size() > 1 && space.mesh().cells[face.cell].is_interface[face.face];
    const bool is_derived = medium != media.end() && (crosses || condition.value.is_set());
    double mean = 0;
    for (const FacePoint& point : values_.points(face.cell, face.face)) {
      const double value = values_.scalar(point, fields.scalar(field).data());
      double slope = 0;
      for (int node = 0; node < space.sizes().n_nodes; ++node)
        slope += (fields.scalar(field)[node][lane] - value) * dot(values_.shape_gradient(point, node), point.normal);
      const double flux = medium == media.end() ? 0
                          : is_derived
                              ? -medium->capacity[batch][lane] * value_of_law(medium->diffusivity, point) * slope
                              : value_of_law(condition.flux, point);
      samples.insert(samples.end(), {value, flux});
      mean += weights_[point.index] * flux;
    }
    const Vector& means = state.scalars[index].face_fluxes;
    for (std::size_t node = 0; is_derived && !means.empty() && node < nodes_.size(); ++node)
      samples[samples.size() - 1 - 2 * node] += means[face.cell * (space.dim() + 1) + face.face] - mean;
  }
  return samples;
}

std::size_t WallSamples::place_in_cells(std::size_t sample, int n_components) const {
  const std::size_t per_face = nodes_.size() * n_components;
  const BoundaryFace& face = faces_[sample / per_face];
  return (face.cell * (setup_.space.dim() + 1) + face.face) * per_face + sample % per_face;
}

Vector WallSamples::by_cells(const Vector& samples, int n_components) const {
  Vector values(nodes_.size() * n_components * (setup_.space.dim() + 1) * setup_.space.n_cells());
  for (std::size_t i = 0; i < samples.size(); ++i)
    values[place_in_cells(i, n_components)] = samples[i];
  return values;
}

void WallSamples::persist(Archive& archive, const std::string& name, int n_components, Vector& samples) const {
  Vector values = archive.restores() ? Vector() : by_cells(samples, n_components);
  const int per_face = static_cast<int>(nodes_.size()) * n_components;
  archive.cells(name, values, per_face * (setup_.space.dim() + 1));
  samples.resize(values.empty() ? 0 : faces_.size() * per_face);
  for (std::size_t i = 0; i < samples.size(); ++i)
    samples[i] = values[place_in_cells(i, n_components)];
}

Vector WallSamples::carry(const WallSamples& earlier, const Transfer& transfer, int n_components,
                          const Vector& samples) const {
  EMAPR_ASSERT(n_components <= 3 && earlier.nodes_.size() == nodes_.size());
  const int dim = setup_.space.dim();
  const int order = setup_.space.sizes().order;
  const std::size_t per_face = nodes_.size() * n_components;
  const Vector of_sources =
      transfer.overlay.fetch(earlier.by_cells(samples, n_components), static_cast<int>(per_face) * (dim + 1));
  Vector result;
  std::vector<Point> values(nodes_.size());
  for (const BoundaryFace& face : faces_)
    for (const Point& node : nodes_) {
      const auto [piece, in_source] = transfer.overlay.locate(face.cell, onto_face(dim, face.face, node), face.face);
      const int source_face = piece->source_face(face.face, dim);
      const double* own = &of_sources[(piece->source * (dim + 1) + source_face) * per_face];
      for (std::size_t i = 0; i < nodes_.size(); ++i)
        std::copy_n(own + i * n_components, n_components,
                    values[lattice_place(dim - 1, lattice_index(nodes_[i], order))].begin());
      Barycentric on_face{};
      for (int i = 0; i < dim; ++i)
        on_face[i] = corner_weights(in_source)[i < source_face ? i : i + 1];
      const Point value = interpolate_on_lattice(dim - 1, order, values.data(), on_face);
      result.insert(result.end(), value.begin(), value.begin() + n_components);
    }
  return result;
}

} // namespace emapr
