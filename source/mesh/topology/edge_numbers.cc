#include <emapr/mesh/topology/edge_numbers.h>

#include <emapr/base/assert.h>
#include <emapr/base/rendezvous.h>
#include <emapr/mesh/measures.h>

#include <algorithm>
#include <numeric>

namespace emapr {
namespace {

/// The ids of the higher and the lower vertex.
using GlobalEdge = std::array<std::int64_t, 2>;

} // namespace

EdgeNumbers::EdgeNumbers(const Mesh& mesh) : first_edge_of_vertex_(mesh.vertices.size() + 1) {
  for (const Cell& cell : mesh.cells)
    for (int higher = 1; higher <= mesh.dim; ++higher)
      for (int lower = 0; lower < higher; ++lower)
        edges_.emplace_back(cell.vertices[higher], cell.vertices[lower]);
  mpi::sort_without_repeats(edges_);
  edges_.shrink_to_fit();
  for (const auto& [higher, lower] : edges_)
    ++first_edge_of_vertex_[higher + 1];
  std::partial_sum(first_edge_of_vertex_.begin(), first_edge_of_vertex_.end(), first_edge_of_vertex_.begin());

  const std::int64_t n_vertices = count_vertex_ids(mesh);
  const int n_ranks = mpi::size(mesh.comm);

  // By the higher vertex: in a refined mesh, the lower ones crowd among the few old vertices.
  std::vector<GlobalEdge> global;
  global.reserve(edges_.size());
  for (const auto& [higher, lower] : edges_)
    global.push_back({mesh.vertex_ids[higher], mesh.vertex_ids[lower]});
  numbers_ =
      mpi::places_among_all(global, mesh.comm, [&](const GlobalEdge& edge) { return edge[0] * n_ranks / n_vertices; });
  for (std::int64_t& number : numbers_)
    number += n_vertices;
}

std::int64_t EdgeNumbers::operator()(int lower_vertex, int higher_vertex) const {
  EMAPR_ASSERT(lower_vertex < higher_vertex);
  std::size_t edge = first_edge_of_vertex_[higher_vertex];
  while (edges_[edge].second != lower_vertex)
    ++edge;
  EMAPR_ASSERT(edges_[edge].first == higher_vertex);
  return numbers_[edge];
}

} // namespace emapr
