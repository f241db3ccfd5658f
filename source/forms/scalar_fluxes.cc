#include <emapr/base/mpi.h>
#include <emapr/forms/scalar_fluxes.h>
#include <emapr/space/boundary_nodes.h>

namespace emapr {
namespace {

/// At a node with a given value, a wall's law is not enforced. Where an inlet meets a wall whose layer is not resolved,
/// it would draw a large flux straight from the inlet.
std::vector<BoundaryFace> faces_with_value_or_law(const Scalar& scalar) {
  std::vector<BoundaryFace> faces;
  for (const BoundaryFace& face : scalar.boundary.faces())
    if (const auto& [value, flux] = scalar.boundary.conditions()[face.boundary];
        value.is_set() || flux.depends_on_scalars())
      faces.push_back(face);
  return faces;
}

/// The fluid's faces that have a residual. Those of a boundary with data count as one more, after the last: its
/// flux is the one through its outer faces.
std::vector<BoundaryFace> reacting_faces_of_fluid(const Scalar& scalar) {
  const Space& space = scalar.space.flow();
  std::vector<BoundaryFace> faces;
  for (BoundaryFace& face : boundary_faces(space)) {
    const bool is_interface = space.mesh().cells[face.cell].is_interface[face.face];
    if (!is_interface && !scalar.boundary.conditions()[face.boundary].value.is_set())
      continue;
    face.boundary = !scalar.boundary.conditions()[face.boundary].is_set()
                        ? face.boundary
                        : static_cast<int>(space.mesh().boundaries.size());
    faces.push_back(std::move(face));
  }
  return faces;
}

} // namespace

ResidualFluxes::ResidualFluxes(const Scalar& scalar, const std::vector<BoundaryFace>& faces, Domain domain)
    : scalar_(scalar), domain_(domain), faces_(faces),
      values_(scalar.space.flow(), face_degree(scalar.space.flow().sizes())),
      corrections_(scalar.boundary.conditions().size() + 1) {
  const ScalarSpace& space = scalar.space;
  for (const BoundaryNode& node : boundary_nodes(space.flow(), faces)) {
    if (domain == Domain::whole && scalar.boundary.constraints().is_free(space.node_of(node.unknowns[0])))
      continue;
    double& area = areas_[space.node_of(node.unknowns[0])];
    for (const BoundaryNode::Face& face : node.faces)
      area += face.area;
    for (const BoundaryNode::Face& face : node.faces)
      shares_[space.node_of(node.unknowns[0])][face.boundary] += face.area / area;
  }
  for (int cell = 0; cell < space.n_cells(); ++cell)
    if (std::any_of(space.unknowns(cell), space.unknowns(cell) + space.unknowns_per_cell(),
                    [&](int node) { return shares_.count(node) > 0; }))
      batches_.push_back(cell / simd_width);
  batches_.erase(std::unique(batches_.begin(), batches_.end()), batches_.end());
  for (const BoundaryFace& face : faces)
    add_corrections(face);
}

void ResidualFluxes::add_corrections(const BoundaryFace& face) {
  const ScalarSpace& space = scalar_.space;
  const int* nodes = space.unknowns(face.cell);
  const double conductivity = scalar_.conductivity[face.cell / simd_width][face.cell % simd_width];
  for (const int i : space.flow().element().basis.face_nodes(face.face)) {
    if (shares_.count(nodes[i]) == 0 || shares_.at(nodes[i]).size() == 1)
      continue;
    const std::map<int, double>& shares = shares_.at(nodes[i]);
    const std::vector<FacePoint> points = values_.points(face.cell, face.face);
    for (int j = 0; j < space.unknowns_per_cell(); ++j) {
      double flux = 0;
      for (const FacePoint& point : points)
        flux -=
            conductivity * point.weight * values_.shape(point, i) * dot(values_.shape_gradient(point, j), point.normal);
      for (const auto& [wall, share] : shares)
        corrections_[wall].add(nodes[j], ((wall == face.boundary ? 1 : 0) - share) * flux);
    }
  }
}

void ResidualFluxes::share_out(const Vector& at_nodes, Vector& sums) const {
  for (const auto& [node, shares] : shares_)
    for (const auto& [wall, share] : shares)
      if (wall < static_cast<int>(sums.size()))
        sums[wall] += share * at_nodes[node];
}

Vector ResidualFluxes::weights_at_nodes(const Vector& weights) const {
  Vector at_nodes(scalar_.space.size());
  for (const auto& [node, shares] : shares_)
    for (const auto& [wall, share] : shares)
      if (wall < static_cast<int>(weights.size()))
        at_nodes[node] += share * weights[wall];
  return at_nodes;
}

void ResidualFluxes::confine(int batch, NodalValues& values) const {
  for (int node = 0; domain_ == Domain::fluid && node < scalar_.space.unknowns_per_cell(); ++node)
    values[node] *= scalar_.space.flow().fluid(batch);
}

void ResidualFluxes::add_gradient(const Vector& weights, FieldGradient& gradient) const {
  const Vector at_nodes = weights_at_nodes(weights);
  CellFields tests;
  tests.hold({scalar_.field});
  for (const int batch : batches_) {
    scalar_.space.gather(batch, at_nodes, tests.scalar(scalar_.field).data());
    confine(batch, tests.scalar(scalar_.field));
    gradient.add_residual_slopes(batch, tests);
  }
  for (std::size_t wall = 0; wall < weights.size(); ++wall)
    corrections_[wall].add_to(gradient[scalar_.field], weights[wall]);
}

Vector ResidualFluxes::residual_at_nodes(const Residual& residual) const {
  const ScalarSpace& space = scalar_.space;
  Vector at_nodes(space.size());
  CellFields functional;
  for (const int batch : batches_) {
    residual.on_batch(batch, functional);
    confine(batch, functional.scalar(scalar_.field));
    space.scatter(batch, functional.scalar(scalar_.field).data(), at_nodes);
  }
  return at_nodes;
}

void ResidualFluxes::evaluate_faces(const Residual& residual, const double* w, Vector& means) const {
  const ScalarSpace& space = scalar_.space;
  const Basis& basis = space.flow().element().basis;
  Vector rests = residual_at_nodes(residual);
  Vector explained;
  for (const BoundaryFace& face : faces_) {
    const int* nodes = space.unknowns(face.cell);
    const std::vector<int> own_nodes = basis.face_nodes(face.face);
    double& sum = explained.emplace_back();
    for (const FacePoint& point : values_.points(face.cell, face.face)) {
      double slope = 0;
      for (int j = 1; j < space.unknowns_per_cell(); ++j)
        slope += (w[nodes[j]] - w[nodes[0]]) * dot(values_.shape_gradient(point, j), point.normal);
      const double flux = -scalar_.conductivity[face.cell / simd_width][face.cell % simd_width] * point.weight * slope;
      sum += flux;
      for (const int i : own_nodes)
        rests[nodes[i]] -= flux * values_.shape(point, i);
    }
  }
  space.exchange().sum_shared(rests);
  for (std::size_t f = 0; f < faces_.size(); ++f) {
    const BoundaryFace& face = faces_[f];
    if (domain_ == Domain::fluid && !space.flow().mesh().cells[face.cell].is_interface[face.face])
      continue;
    double& mean = means[face.cell * (space.flow().dim() + 1) + face.face] = explained[f] / face.area;
    for (const int i : basis.face_nodes(face.face))
      if (const auto around = areas_.find(space.unknowns(face.cell)[i]); around != areas_.end())
        mean += rests[around->first] / around->second;
  }
}

Vector ResidualFluxes::evaluate(const Residual& residual, const double* w) const {
  Vector fluxes(corrections_.size() - 1);
  share_out(residual_at_nodes(residual), fluxes);
  for (std::size_t wall = 0; wall < fluxes.size(); ++wall)
    fluxes[wall] += corrections_[wall].dot(w);
  return fluxes;
}

ScalarFluxes::ScalarFluxes(const Scalar& scalar, const ScalarLoad& load, const WallFluxTerms& walls)
    : scalar_(scalar), load_(load), walls_(walls),
      is_given_(mpi::any(!scalar.boundary.nodes().empty(), scalar.space.comm())),
      given_(scalar, faces_with_value_or_law(scalar), Domain::whole) {
  if (scalar.media.size() > 1)
    interface_.emplace(scalar, reacting_faces_of_fluid(scalar), Domain::fluid);
}

std::set<std::pair<int, int>> ScalarFluxes::batches_of_laws() const {
  std::set<std::pair<int, int>> pairs;
  for (const BoundaryFace& face : scalar_.boundary.faces())
    if (walls_.count(face.boundary) > 0)
      pairs.emplace(face.boundary, face.cell / simd_width);
  return pairs;
}

void ScalarFluxes::add_gradient(const Equations& equations, const Vector& weights, FieldGradient& gradient) const {
  if (is_given_)
    given_.add_gradient(weights, gradient);
  if (interface_)
    interface_->add_gradient(weights, gradient);
  const Vector at_given = given_.weights_at_nodes(weights);
  CellFields tests;
  CellFields functional;
  for (const auto& [wall, batch] : batches_of_laws()) {
    tests.clear({scalar_.field}, equations.space().sizes());
    for (int lane = 0; lane < scalar_.space.n_lanes(batch); ++lane)
      for (int node = 0; node < scalar_.space.unknowns_per_cell(); ++node) {
        const int index = scalar_.space.unknowns(batch * simd_width + lane)[node];
        tests.scalar(scalar_.field)[node][lane] =
            scalar_.boundary.constraints().is_free(index) ? weights[wall] : at_given[index];
      }
    functional.clear(walls_.at(wall)->variables(), equations.space().sizes());
    walls_.at(wall)->add_transposed(batch, 1, tests, functional);
    gradient.add(batch, functional);
  }
}

// The functions of a cell's nodes add up to 1.
Vector ScalarFluxes::evaluate(const Equations& equations, const std::optional<Residual>& residual,
                              const FieldPointers& w) const {
  Vector fluxes = load_.fluxes();
  if (is_given_)
    add_scaled(fluxes, 1, given_.evaluate(residual.value(), w[scalar_.field]));
  if (interface_)
    add_scaled(fluxes, 1, interface_->evaluate(residual.value(), w[scalar_.field]));
  Vector at_given(walls_.empty() ? 0 : scalar_.space.size());
  CellFields values;
  CellFields functional;
  for (const auto& [wall, batch] : batches_of_laws()) {
    equations.read(batch, walls_.at(wall)->variables(), w, values);
    functional.clear({scalar_.field}, equations.space().sizes());
    walls_.at(wall)->add_residual(batch, 1, values, functional);
    for (int lane = 0; lane < scalar_.space.n_lanes(batch); ++lane)
      for (int node = 0; node < scalar_.space.unknowns_per_cell(); ++node) {
        const int index = scalar_.space.unknowns(batch * simd_width + lane)[node];
        (scalar_.boundary.constraints().is_free(index) ? fluxes[wall] : at_given[index]) +=
            functional.scalar(scalar_.field)[node][lane];
      }
  }
  if (!walls_.empty())
    given_.share_out(at_given, fluxes);
  mpi::sum_each(fluxes, scalar_.space.comm());
  return fluxes;
}

Vector ScalarFluxes::evaluate_faces(const Residual& residual, const FieldPointers& w) const {
  Vector means(std::size_t{1} * scalar_.space.n_cells() * (scalar_.space.flow().dim() + 1));
  given_.evaluate_faces(residual, w[scalar_.field], means);
  if (interface_)
    interface_->evaluate_faces(residual, w[scalar_.field], means);
  return means;
}

void ScalarFluxes::add_at_nodes(const Vector& amounts, double factor, Vector& fluxes) const {
  Vector sums(fluxes.size());
  given_.share_out(amounts, sums);
  mpi::sum_each(sums, scalar_.space.comm());
  add_scaled(fluxes, factor, sums);
}

} // namespace emapr
