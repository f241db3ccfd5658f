// The speed φ of a fully developed flow solves −Δφ = 1 on the cross-section. It is 0 where a wall or another given
// velocity bounds that, and free elsewhere, as on a plane of symmetry. With no such rim the flow is uniform.
#include <emapr/base/mpi.h>
#include <emapr/space/inlet_profile.h>

namespace emapr {

std::vector<int> InletProfile::add_nodes(int boundary, const std::vector<BoundaryCondition>& conditions,
                                         const std::vector<BoundaryNode>& nodes) {
  std::vector<int> rim;
  for (const BoundaryNode& node : nodes) {
    Point normal;
    bool is_own = false;
    bool is_held = false;
    for (const BoundaryNode::Face& face : node.faces) {
      normal += face.boundary == boundary ? face.normal : Point();
      is_own = is_own || face.boundary == boundary;
      is_held = is_held || (face.boundary != boundary && conditions[face.boundary].gives_velocity());
    }
    if (!is_own)
      continue;
    nodes_[node.unknowns[0]].direction = norm(normal) > 0 ? -1 / norm(normal) * normal : Point();
    if (is_held)
      rim.push_back(node.unknowns[0]);
  }
  return rim;
}

InletProfile::InletProfile(const Space& space, int boundary, const std::vector<BoundaryCondition>& conditions,
                           const std::vector<BoundaryFace>& faces, const std::vector<BoundaryNode>& nodes)
    : flow_rate_(conditions[boundary].flow_rate) {
  std::vector<BoundaryFace> own_faces;
  double area = 0;
  for (std::size_t f = 0; f < faces.size(); ++f)
    if (faces[f].boundary == boundary) {
      own_faces.push_back(faces[f]);
      fluxes_[f] = {};
      area += faces[f].area;
    }
  const std::vector<int> rim = add_nodes(boundary, conditions, nodes);

  const InletSettings& settings = conditions[boundary].inlet;
  if (settings.kind == InletKind::uniform || !mpi::any(!rim.empty(), space.comm())) {
    area = mpi::sum(area, space.comm());
    for (auto& [face, fluxes] : fluxes_)
      fluxes = {-faces[face].area / area};
    for (auto& [unknown, node] : nodes_)
      node.of_shapes = {1 / area};
    return;
  }

  std::vector<int> own_nodes(nodes_.size());
  std::transform(nodes_.begin(), nodes_.end(), own_nodes.begin(), [](const auto& node) { return node.first; });
  CrossSection section(space, own_faces, own_nodes, rim);
  const auto add_shape = [&](const Vector& speed) {
    std::size_t place = 0;
    for (auto& [face, fluxes] : fluxes_)
      fluxes.push_back(-section.integral(place++, speed));
    for (auto& [unknown, node] : nodes_)
      node.of_shapes.push_back(speed[section.index_of(unknown)]);
  };
  Vector steady = section.solve(0);
  const double total = section.integral(steady);
  if (!(total > 0 && std::isfinite(total)))
    flow_rate_.origin.refuse(
        "the boundary '" + space.mesh().boundaries[boundary].name_or_id() +
        "' has no fully developed profile: each of its pieces needs a wall at its rim, or none may have one. Give each "
        "piece its own name, or set 'velocity'.");
  scale(steady, 1 / total);
  add_shape(steady);
  if (settings.kind != InletKind::womersley)
    return;
  Vector decay_rates;
  for (const PulseMode& mode : pulse_modes(section, steady)) {
    add_shape(mode.shape);
    decay_rates.push_back(settings.viscosity * mode.eigenvalue);
  }
  pulse_.emplace(std::move(decay_rates), settings.time_step / 8);
}

void InletProfile::set_time(double t) {
  weights_ = pulse_ ? pulse_->at(flow_rate_, t) : Vector();
  weights_.insert(weights_.begin(), flow_rate_(t));
}

Point InletProfile::velocity(int unknown) const {
  const NodeSpeeds& node = nodes_.at(unknown);
  return weighted(node.of_shapes) * node.direction;
}

} // namespace emapr
