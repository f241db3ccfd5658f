#include <emapr/base/error.h>
#include <emapr/space/boundary_nodes.h>
#include <emapr/space/given_field.h>
#include <emapr/space/scalar_boundary.h>
#include <set>

namespace emapr {
ScalarBoundary::ScalarBoundary(const ScalarSpace& space, const BoundaryConditions& boundary,
                               const std::vector<Field>& values)
    : space_(space), values_(values), constraints_(1, space.size()) {
  EMAPR_ASSERT(values.size() == boundary.conditions().size());
  for (const BoundaryNode& node : boundary_nodes(space.flow(), boundary.faces())) {
    std::set<int> giving;
    for (const BoundaryNode::Face& face : node.faces)
      if (values_[face.boundary].is_set())
        giving.insert(face.boundary);
    if (giving.empty())
      continue;
    nodes_.push_back({space.node_of(node.unknowns[0]), node.position, {giving.begin(), giving.end()}});
    constraints_.fix(nodes_.back().index);
  }
  const std::vector<bool> is_given = pieces_touching(space.flow().mesh(), [&](int b) { return values[b].is_set(); });
  fixes_level_ = std::count(is_given.begin(), is_given.end(), false) == 0;
}

// Where two boundaries meet, their values are averaged.
void ScalarBoundary::impose(double t, Vector& scalar) const {
  agree_on_errors(space_.comm(), [&] {
    for (const Node& node : nodes_) {
      double sum = 0;
      for (const int b : node.boundaries)
        sum += value_of(values_[b], space_.flow().dim(), node.position, t)[0];
      scalar[node.index] = sum / static_cast<double>(node.boundaries.size());
    }
  });
}
} // namespace emapr
