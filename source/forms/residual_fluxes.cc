#include <emapr/forms/residual_fluxes.h>
#include <emapr/space/boundary_nodes.h>

namespace emapr {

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

} // namespace emapr
