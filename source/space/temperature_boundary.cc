#include <emapr/base/error.h>
#include <emapr/space/boundary_nodes.h>
#include <emapr/space/given_field.h>
#include <emapr/space/temperature_boundary.h>
#include <set>

namespace emapr {
TemperatureBoundary::TemperatureBoundary(const ScalarSpace& space, const BoundaryConditions& boundary)
    : space_(space), conditions_(boundary.conditions()), constraints_(1, space.size(), false) {
  for (const BoundaryNode& node : boundary_nodes(space.flow(), boundary.faces())) {
    std::set<int> giving;
    for (const BoundaryNode::Face& face : node.faces)
      if (conditions_[face.boundary].temperature.is_set())
        giving.insert(face.boundary);
    if (giving.empty())
      continue;
    nodes_.push_back({space.node_of(node.unknowns[0]), node.position, {giving.begin(), giving.end()}});
    constraints_.fix(nodes_.back().index);
  }
}

bool TemperatureBoundary::fixes_level() const {
  return std::any_of(conditions_.begin(), conditions_.end(),
                     [](const auto& condition) { return condition.temperature.is_set(); });
}

// Where two boundaries meet, their values are averaged.
void TemperatureBoundary::impose(double t, Vector& temperature) const {
  agree_on_errors(space_.comm(), [&] {
    for (const Node& node : nodes_) {
      double sum = 0;
      for (const int b : node.boundaries)
        sum += value_of(conditions_[b].temperature, space_.flow().dim(), node.position, t)[0];
      temperature[node.index] = sum / static_cast<double>(node.boundaries.size());
    }
  });
}
} // namespace emapr
