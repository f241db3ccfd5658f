#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/boundary_conditions.h>
#include <emapr/space/flux_balance.h>
#include <emapr/space/slip_boundary.h>

#include <utility>

namespace emapr {

BoundaryConditions::BoundaryConditions(const Space& space, std::vector<BoundaryCondition> conditions, Log& log)
    : space_(space), conditions_(std::move(conditions)), log_(log), faces_(boundary_faces(space)),
      constraints_(space.dim(), space.n_velocities()), flows_(faces_.size()) {
  const ElementSizes& sizes = space.sizes();
  for (int face = 0; face <= sizes.dim; ++face)
    face_rules_.push_back(face_quadrature(sizes.dim, face, data_degree(sizes.order)));

  const std::vector<BoundaryNode> nodes = boundary_nodes(space, faces_);
  agree_on_errors(space.comm(), [&] {
    for (const BoundaryNode& node : nodes)
      constrain(node);
  });
  if (sizes.n_face_bubbles > 0)
    for (const BoundaryFace& face : faces_)
      constraints_.fix(space.unknowns(face.cell)[sizes.first_face_unknown + face.face]);
  nodal_values_.resize(moving_nodes_.size());
}

// Where boundaries meet, no slip wins over velocity, and velocity over slip.
void BoundaryConditions::constrain(const BoundaryNode& node) {
  const auto touches = [&](BoundaryType type) {
    return std::any_of(node.faces.begin(), node.faces.end(),
                       [&](const auto& face) { return conditions_[face.boundary].type == type; });
  };
  if (!touches(BoundaryType::no_slip) && !touches(BoundaryType::velocity)) {
    constraints_.fix(node.unknowns, slip_directions(space_.mesh(), node, conditions_));
    return;
  }
  for (int c = 0; c < space_.dim(); ++c)
    constraints_.fix(node.unknowns[c]);
  if (!touches(BoundaryType::no_slip))
    moving_nodes_.push_back(node);
}

void BoundaryConditions::evaluate(double t) {
  agree_on_errors(space_.comm(), [&] {
    for (std::size_t n = 0; n < moving_nodes_.size(); ++n)
      nodal_values_[n] = nodal_velocity(space_.dim(), moving_nodes_[n], conditions_, t);
    for (std::size_t f = 0; f < faces_.size(); ++f)
      if (const BoundaryCondition& condition = conditions_[faces_[f].boundary];
          condition.type == BoundaryType::velocity)
        flows_[f] = face_flow(space_.mesh(), faces_[f], face_rules_[faces_[f].face], condition.velocity, t);
  });
  for (std::size_t f = 0; f < faces_.size(); ++f)
    largest_speed_ = std::max(largest_speed_, flows_[f].speed / faces_[f].area);
  largest_speed_ = mpi::max(largest_speed_, space_.comm());
}

void BoundaryConditions::check(const std::vector<double>& times) {
  is_current_ = false;
  for (const double t : times)
    evaluate(t);
  for (const double t : times)
    set_time(t);
}

void BoundaryConditions::set_time(double t) {
  if (is_current_)
    return;
  evaluate(t);
  const auto warning = balance_fluxes(space_.mesh(), faces_, conditions_, t, largest_speed_, flows_);
  if (warning && !std::exchange(has_warned_, true))
    log_.warning(*warning);
  is_current_ = std::none_of(conditions_.begin(), conditions_.end(),
                             [](const auto& condition) { return condition.velocity.depends_on_time(); });
}

void BoundaryConditions::impose(Vector& velocity) const {
  constraints_.project(velocity);
  for (std::size_t n = 0; n < moving_nodes_.size(); ++n)
    for (int c = 0; c < space_.dim(); ++c)
      velocity[moving_nodes_[n].unknowns[c]] = nodal_values_[n][c];
  for (std::size_t f = 0; f < faces_.size(); ++f)
    faces_[f].bubble.add_to(velocity, flows_[f].flux - faces_[f].flux.dot(velocity));
}

} // namespace emapr
