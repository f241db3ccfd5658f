#include <emapr/base/mpi.h>
#include <emapr/space/boundary_nodes.h>

#include <map>

namespace emapr {
namespace {

/// By the global number of a node's first unknown.
using NodeMap = std::map<int, BoundaryNode>;

struct Touch {
  int node;
  BoundaryNode::Face face;
};

BoundaryNode& node_entry(const Space& space, int cell, int node, NodeMap& nodes) {
  const int* unknowns = space.unknowns(cell) + std::ptrdiff_t{node} * space.dim();
  const auto [entry, is_new] = nodes.try_emplace(space.numbering().global(unknowns[0]));
  if (is_new)
    std::copy_n(unknowns, space.dim(), entry->second.unknowns.begin());
  return entry->second;
}

// Each shared node has a meeting rank. It hears of the faces from all ranks, and tells them to all that ask.
void share_faces(const std::vector<bool>& shared, MPI_Comm comm, NodeMap& nodes) {
  const int n_ranks = mpi::size(comm);
  std::vector<std::vector<Touch>> told(n_ranks);
  std::vector<std::vector<int>> asked(n_ranks);
  for (auto& [number, node] : nodes) {
    if (!shared[node.unknowns[0]])
      continue;
    asked[number % n_ranks].push_back(number);
    for (const auto& face : node.faces)
      told[number % n_ranks].push_back({number, face});
    node.faces.clear();
  }

  std::map<int, std::vector<Touch>> known;
  for (const auto& touches : mpi::exchange(told, comm))
    for (const Touch& touch : touches)
      known[touch.node].push_back(touch);
  std::vector<std::vector<Touch>> answers;
  for (const auto& numbers : mpi::exchange(asked, comm)) {
    auto& answer = answers.emplace_back();
    for (const int number : numbers)
      answer.insert(answer.end(), known[number].begin(), known[number].end());
  }
  for (const auto& touches : mpi::exchange(answers, comm))
    for (const Touch& touch : touches)
      nodes[touch.node].faces.push_back(touch.face);
}

} // namespace

std::vector<BoundaryNode> boundary_nodes(const Space& space, const std::vector<BoundaryFace>& faces) {
  const int n_nodes = space.sizes().n_outer_nodes;
  NodeMap nodes;
  for (const BoundaryFace& face : faces) {
    const CellShape shape = shape_of(space.mesh(), space.mesh().cells[face.cell]);
    for (const int node : space.element().basis.face_nodes(face.face)) {
      const Point reference = node_position(space.element().basis.nodes()[node], space.sizes().order);
      const Point area = shape.jacobian(reference).outward_area(space.dim(), face.face);
      const Rotation turn = space.turn_at(face.cell, node);
      node_entry(space, face.cell, node, nodes)
          .faces.push_back({face.boundary, face.area,
                            turn.back(shape.is_curved() ? 1 / norm(area) * area : face.normal), shape.map(reference),
                            turn});
    }
  }

  const std::vector<bool> shared = space.exchange().shared_unknowns();
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int node = 0; node < n_nodes; ++node)
      if (shared[space.node_unknown(cell, node)])
        node_entry(space, cell, node, nodes);
  share_faces(shared, space.comm(), nodes);

  std::vector<BoundaryNode> result;
  for (auto& [number, node] : nodes) {
    if (node.faces.empty())
      continue;
    const auto first = std::min_element(node.faces.begin(), node.faces.end(),
                                        [](const auto& a, const auto& b) { return a.position < b.position; });
    node.position = first->position;
    node.turn = first->turn;
    result.push_back(std::move(node));
  }
  return result;
}

} // namespace emapr
