#include <emapr/mesh/repartition.h>

#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>
#include <emapr/mesh/building/builder.h>
#include <emapr/mesh/parallel/cell_order.h>
#include <emapr/mesh/topology/periodic.h>

namespace emapr {
namespace {

Mesh migrate_cells(const Mesh& mesh, const std::vector<int>& rank_of_cell) {
  EMAPR_ASSERT(rank_of_cell.size() == mesh.cells.size());
  const int n_ranks = mpi::size(mesh.comm);
  std::vector<std::vector<PackedCell>> outgoing(n_ranks);
  for (std::size_t cell = 0; cell < mesh.cells.size(); ++cell) {
    EMAPR_ASSERT(0 <= rank_of_cell[cell] && rank_of_cell[cell] < n_ranks);
    outgoing[rank_of_cell[cell]].push_back(pack_cell(mesh, mesh.cells[cell]));
  }
  MeshBuilder builder(without_cells(mesh));
  for (const auto& from_rank : exchange_cells(outgoing, mesh.comm))
    for (const PackedCell& cell : from_rank)
      builder.add(cell);
  return std::move(builder).finish();
}

/// They matched once, so they need no origin for a refusal.
std::vector<PeriodicPair> joined_pairs(const Mesh& mesh) {
  std::vector<PeriodicPair> pairs;
  for (int boundary = 0; boundary < static_cast<int>(mesh.periodic_sides.size()); ++boundary)
    if (const PeriodicSide& side = mesh.periodic_sides[boundary]; side.sign > 0)
      pairs.push_back({boundary, side.partner, {}});
  return pairs;
}

} // namespace

Mesh repartition(const Mesh& mesh, const std::vector<int>& rank_of_cell) {
  Mesh moved = migrate_cells(mesh, rank_of_cell);
  std::vector<Cell> ordered;
  ordered.reserve(moved.cells.size());
  for (const int index : morton_order(moved))
    ordered.push_back(moved.cells[index]);
  moved.cells = std::move(ordered);
  put_curved_cells_last(moved);
  join_periodic_sides(joined_pairs(mesh), moved);
  return moved;
}

Mesh repartition(const Mesh& mesh, const std::vector<int>& rank_of_cell,
                 const std::map<std::int64_t, int>& index_of_id) {
  Mesh moved = migrate_cells(mesh, rank_of_cell);
  std::sort(moved.cells.begin(), moved.cells.end(),
            [&](const Cell& a, const Cell& b) { return index_of_id.at(a.id) < index_of_id.at(b.id); });
  join_periodic_sides(joined_pairs(mesh), moved);
  return moved;
}

} // namespace emapr
