#include <emapr/mesh/parallel/ghosts.h>

#include <emapr/base/rendezvous.h>

#include <algorithm>

namespace emapr {
namespace {

struct VertexUse {
  std::int64_t vertex_id;
  int rank;
  /// Into that rank's Mesh::vertices.
  int index;
};

struct VertexSharer {
  int index;
  int other_rank;
};

/// For each vertex, the other ranks that have it. They meet on a rank that the vertex's id chooses.
std::vector<std::vector<int>> find_sharing_ranks(const Mesh& mesh) {
  const int n_ranks = mpi::size(mesh.comm);
  const int rank = mpi::rank(mesh.comm);
  std::vector<VertexUse> uses;
  for (std::size_t v = 0; v < mesh.vertex_ids.size(); ++v)
    uses.push_back({mesh.vertex_ids[v], rank, static_cast<int>(v)});
  uses = mpi::send_to_hosts(uses, mesh.comm, [&](const VertexUse& use) { return use.vertex_id % n_ranks; });
  std::sort(uses.begin(), uses.end(), [](const auto& a, const auto& b) { return a.vertex_id < b.vertex_id; });

  std::vector<std::vector<VertexSharer>> replies(n_ranks);
  for (auto a = uses.begin(); a != uses.end(); ++a)
    for (auto b = a + 1; b != uses.end() && b->vertex_id == a->vertex_id; ++b) {
      replies[a->rank].push_back({a->index, b->rank});
      replies[b->rank].push_back({b->index, a->rank});
    }

  std::vector<std::vector<int>> sharing_ranks(mesh.vertices.size());
  for (const auto& from_rank : mpi::exchange(replies, mesh.comm))
    for (const VertexSharer& sharer : from_rank)
      sharing_ranks[sharer.index].push_back(sharer.other_rank);
  return sharing_ranks;
}

} // namespace

std::vector<std::vector<PackedCell>> find_ghost_cells(const Mesh& mesh) {
  const auto sharing_ranks = find_sharing_ranks(mesh);
  std::vector<std::vector<PackedCell>> outgoing(mpi::size(mesh.comm));
  for (const Cell& cell : mesh.cells)
    for (int c = 0; c <= mesh.dim; ++c)
      for (const int rank : sharing_ranks[cell.vertices[c]])
        if (outgoing[rank].empty() || outgoing[rank].back().id != cell.id)
          outgoing[rank].push_back(pack_cell(mesh, cell));
  return exchange_cells(outgoing, mesh.comm);
}

} // namespace emapr
