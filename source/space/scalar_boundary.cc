#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/boundary_nodes.h>
#include <emapr/space/given_field.h>
#include <emapr/space/scalar_boundary.h>
#include <set>

namespace emapr {
ScalarBoundary::ScalarBoundary(const ScalarSpace& space, Domain domain, std::vector<ScalarCondition> conditions)
    : space_(space), conditions_(std::move(conditions)), faces_(boundary_faces(space.flow(), domain)),
      constraints_(1, space.size()) {
  const Mesh& mesh = space.flow().mesh();
  EMAPR_ASSERT(conditions_.size() == mesh.boundaries.size());
  for (const BoundaryNode& node : boundary_nodes(space.flow(), faces_)) {
    std::set<int> giving;
    for (const BoundaryNode::Face& face : node.faces)
      if (conditions_[face.boundary].value.is_set())
        giving.insert(face.boundary);
    if (giving.empty())
      continue;
    nodes_.push_back({space.node_of(node.unknowns[0]), node.position, {giving.begin(), giving.end()}});
    constraints_.fix(nodes_.back().index);
  }
  const std::vector<bool> is_given = pieces_touching(mesh, [&](int b) { return conditions_[b].value.is_set(); });
  // Solids join the pieces of the fluid.
  fixes_level_ = mesh.has_solids && domain == Domain::whole ? mpi::any(!nodes_.empty(), space.comm())
                                                            : std::count(is_given.begin(), is_given.end(), false) == 0;
  if (mesh.has_solids && domain == Domain::fluid)
    fix_outside_fluid();
}

void ScalarBoundary::fix_outside_fluid() {
  Vector n_cells(space_.size());
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    NodalValues marks;
    marks.fill(space_.flow().fluid(batch));
    space_.scatter(batch, marks.data(), n_cells);
  }
  space_.exchange().sum_shared(n_cells);
  for (int node = 0; node < space_.size(); ++node)
    if (n_cells[node] == 0)
      constraints_.fix(outside_.emplace_back(node));
}

Interval ScalarBoundary::range(const Vector& scalar) const {
  Interval all;
  auto next_outside = outside_.begin();
  for (int node = 0; node < space_.size(); ++node)
    if (next_outside != outside_.end() && *next_outside == node)
      ++next_outside;
    else
      all.include(scalar[node]);
  return all.on_all_ranks(space_.comm());
}

Interval ScalarBoundary::given_range(const Vector& scalar) const {
  Interval given;
  for (const Node& node : nodes_)
    given.include(scalar[node.index]);
  return given.on_all_ranks(space_.comm());
}

// Where two boundaries meet, their values are averaged.
void ScalarBoundary::impose(double t, Vector& scalar) const {
  for (const int node : outside_)
    scalar[node] = 0;
  agree_on_errors(space_.comm(), [&] {
    std::vector<std::vector<Point>> values(conditions_.size());
    for (const Node& node : nodes_)
      for (const int b : node.boundaries)
        values[b].push_back(node.position);
    for (std::size_t b = 0; b < values.size(); ++b)
      values[b] = values_of(conditions_[b].value, space_.flow().dim(), values[b], t);
    std::vector<std::size_t> n_taken(values.size());
    for (const Node& node : nodes_) {
      double sum = 0;
      for (const int b : node.boundaries)
        sum += values[b][n_taken[b]++][0];
      scalar[node.index] = sum / static_cast<double>(node.boundaries.size());
    }
  });
}
} // namespace emapr
