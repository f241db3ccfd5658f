#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/given_field.h>
#include <emapr/space/scalar_space.h>

namespace emapr {
NodalValues nodal_values(const Space& space, int batch, const Vector& by_cells) {
  const std::size_t n = space.sizes().n_nodes;
  NodalValues nodal{};
  for (int lane = 0; lane < space.n_lanes(batch); ++lane)
    for (std::size_t node = 0; node < n; ++node)
      nodal[node][lane] = by_cells[(batch * simd_width + lane) * n + node];
  return nodal;
}

struct ScalarSpace::Nodes {
  Numbering numbering;
  std::vector<int> of_unknowns;
};

// An outer node belongs to the owner of its velocity, and comes in the same order, so the ghosts stay ascending.
ScalarSpace::Nodes ScalarSpace::number_nodes(const Space& flow) {
  const ElementSizes& sizes = flow.sizes();
  std::vector<bool> is_node(flow.n_velocities());
  for (int cell = 0; cell < flow.n_cells(); ++cell)
    for (int node = 0; node < sizes.n_outer_nodes; ++node)
      is_node[flow.node_unknown(cell, node)] = true;

  Nodes nodes{{}, std::vector<int>(flow.n_velocities(), -1)};
  Numbering& numbering = nodes.numbering;
  const int n_owned_velocities = flow.numbering().n_owned;
  int next_inner = static_cast<int>(std::count(is_node.begin(), is_node.begin() + n_owned_velocities, true));
  numbering.claim(next_inner + flow.n_cells() * sizes.n_inner_nodes, flow.comm());

  Vector global(flow.n_velocities());
  for (int i = 0, next = 0; i < n_owned_velocities; ++i)
    if (is_node[i]) {
      nodes.of_unknowns[i] = next++;
      global[i] = numbering.global(nodes.of_unknowns[i]);
    }
  flow.exchange().sum_shared(global);
  for (int i = n_owned_velocities; i < flow.n_velocities(); ++i)
    if (is_node[i]) {
      nodes.of_unknowns[i] = numbering.n_local();
      numbering.ghosts.push_back(static_cast<int>(global[i]));
    }

  for (int cell = 0; cell < flow.n_cells(); ++cell)
    for (int node = 0; node < sizes.n_nodes; ++node)
      numbering.of_cells.push_back(node < sizes.n_outer_nodes ? nodes.of_unknowns[flow.node_unknown(cell, node)]
                                                              : next_inner++);
  return nodes;
}

ScalarSpace::ScalarSpace(const Space& flow) : ScalarSpace(flow, number_nodes(flow)) {}

ScalarSpace::ScalarSpace(const Space& flow, Nodes nodes)
    : UnknownLayout(std::move(nodes.numbering), flow.sizes().n_nodes, flow.comm()), flow_(flow),
      node_of_(std::move(nodes.of_unknowns)) {}

Vector ScalarSpace::by_cells(const Vector& values) const {
  const std::vector<int>& nodes = numbering().of_cells;
  Vector result(nodes.size());
  std::transform(nodes.begin(), nodes.end(), result.begin(), [&](int node) { return values[node]; });
  return result;
}

Vector ScalarSpace::from_cells(const Vector& values) const {
  Vector sums(size());
  Vector counts(size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    sums[numbering().of_cells[i]] += values[i];
    counts[numbering().of_cells[i]] += 1;
  }
  exchange().sum_shared(sums);
  exchange().sum_shared(counts);
  for (int i = 0; i < size(); ++i)
    sums[i] /= counts[i];
  return sums;
}

Vector ScalarSpace::interpolate(const Field& field, double t) const {
  const std::vector<Point> nodes = flow_.element().basis.node_positions();
  std::vector<Point> points;
  for (const Cell& cell : flow_.mesh().cells) {
    const CellShape shape = shape_of(flow_.mesh(), cell);
    for (const Point& node : nodes)
      points.push_back(shape.map(node));
  }
  Vector values;
  agree_on_errors(comm(), [&] {
    for (const Point& value : values_of(field, flow_.dim(), points, t))
      values.push_back(value[0]);
  });
  return from_cells(values);
}
} // namespace emapr
