#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>
#include <emapr/mesh/building/builder.h>
#include <emapr/mesh/geometry/cell_shape.h>

#include <algorithm>
#include <numeric>

namespace emapr {

PackedCell pack_cell(const Mesh& mesh, const Cell& cell) {
  EMAPR_ASSERT(mesh.vertex_ids.size() == mesh.vertices.size());
  PackedCell packed;
  packed.id = cell.id;
  packed.region = cell.region;
  packed.piece = cell.piece;
  CellShape shape = shape_of(mesh, cell);
  packed.bends = shape.bends;
  packed.details = std::move(shape.details);
  for (int c = 0; c <= mesh.dim; ++c)
    packed.corners[c] = {mesh.vertex_ids[cell.vertices[c]], mesh.vertex(cell, c), cell.boundary[c], cell.surface[c],
                         cell.is_interface[c]};
  return packed;
}

CellShape shape_of(const PackedCell& cell, int dim) {
  CellShape shape{dim, {}, cell.bends, cell.details};
  for (int corner = 0; corner <= dim; ++corner)
    shape.corners[corner] = cell.corners[corner].position;
  return shape;
}

std::vector<std::vector<PackedCell>> exchange_cells(const std::vector<std::vector<PackedCell>>& outgoing,
                                                    MPI_Comm comm) {
  // The details travel apart.
  struct Travelling {
    std::int64_t id;
    std::array<Corner, 4> corners;
    Bends bends;
    int region, piece;
    std::ptrdiff_t n_details;
  };
  std::vector<std::vector<Travelling>> cells(outgoing.size());
  std::vector<Details> details(outgoing.size());
  for (std::size_t rank = 0; rank < outgoing.size(); ++rank)
    for (const auto& [id, corners, bends, region, piece, own] : outgoing[rank]) {
      cells[rank].push_back({id, corners, bends, region, piece, static_cast<std::ptrdiff_t>(own.size())});
      details[rank].insert(details[rank].end(), own.begin(), own.end());
    }
  cells = mpi::exchange(cells, comm);
  details = mpi::exchange(details, comm);
  std::vector<std::vector<PackedCell>> incoming(outgoing.size());
  for (std::size_t rank = 0; rank < incoming.size(); ++rank) {
    auto next = details[rank].begin();
    for (const auto& [id, corners, bends, region, piece, n_details] : cells[rank]) {
      incoming[rank].push_back({id, corners, bends, region, piece, {next, next + n_details}});
      next += n_details;
    }
  }
  return incoming;
}

void MeshBuilder::add(const PackedCell& packed) {
  EMAPR_ASSERT(0 <= packed.id && packed.id < mesh_.n_global_cells);
  EMAPR_ASSERT(mesh_.vertices.size() == vertex_of_id_.size());
  std::array order{0, 1, 2, 3};
  std::stable_sort(order.begin(), order.begin() + mesh_.dim + 1,
                   [&](int a, int b) { return packed.corners[a].vertex_id < packed.corners[b].vertex_id; });
  Bends bends;
  for (int b = 0; b <= mesh_.dim; ++b)
    for (int a = 0; a < b; ++a)
      bends[edge_index(a, b)] = packed.bends[edge_index(order[a], order[b])];
  Cell& cell = mesh_.cells.emplace_back();
  cell.id = packed.id;
  cell.region = packed.region;
  cell.piece = packed.piece;
  Details details(packed.details.size());
  for (std::size_t i = 0; i < details.size(); ++i) {
    const LatticeIndex& old = lattice(mesh_.dim, mesh_.shape_degree)[i];
    details[lattice_place(mesh_.dim, {old[order[0]], old[order[1]], old[order[2]], old[order[3]]})] = packed.details[i];
  }
  set_bends(mesh_, cell, bends, details);
  for (int c = 0; c <= mesh_.dim; ++c) {
    const Corner& corner = packed.corners[order[c]];
    EMAPR_ASSERT(Cell::inner_face <= corner.boundary && corner.boundary < static_cast<int>(mesh_.boundaries.size()));
    const auto [entry, is_new] = vertex_of_id_.try_emplace(corner.vertex_id, static_cast<int>(mesh_.vertices.size()));
    if (is_new)
      mesh_.vertices.push_back(corner.position);
    cell.vertices[c] = entry->second;
    cell.boundary[c] = corner.boundary;
    cell.surface[c] = corner.surface;
    cell.is_interface[c] = corner.is_interface;
  }
}

Mesh MeshBuilder::finish() && {
  std::vector<std::pair<std::int64_t, int>> by_id(vertex_of_id_.begin(), vertex_of_id_.end());
  std::sort(by_id.begin(), by_id.end());

  const std::vector<Point> unsorted = mesh_.vertices;
  std::vector<int> sorted_index(by_id.size());
  mesh_.vertex_ids.resize(by_id.size());
  for (std::size_t v = 0; v < by_id.size(); ++v) {
    const auto [id, old_index] = by_id[v];
    mesh_.vertex_ids[v] = id;
    mesh_.vertices[v] = unsorted[old_index];
    sorted_index[old_index] = static_cast<int>(v);
  }
  for (Cell& cell : mesh_.cells)
    for (int c = 0; c <= mesh_.dim; ++c)
      cell.vertices[c] = sorted_index[cell.vertices[c]];
  mesh_.cells.shrink_to_fit();
  return std::move(mesh_);
}

Mesh without_cells(const Mesh& mesh) {
  Mesh header;
  header.comm = mesh.comm;
  header.dim = mesh.dim;
  header.boundaries = mesh.boundaries;
  header.regions = mesh.regions;
  header.surfaces = mesh.surfaces;
  header.left_out = mesh.left_out;
  header.n_global_cells = mesh.n_global_cells;
  header.n_pieces = mesh.n_pieces;
  header.shape_degree = mesh.shape_degree;
  header.has_solids = mesh.has_solids;
  header.rules = mesh.rules;
  header.forest = mesh.forest;
  return header;
}

Mesh replace_cells(const Mesh& whole,
                   const std::function<void(int index, const PackedCell& cell, MeshBuilder& builder)>& replace) {
  EMAPR_ASSERT(whole.is_whole());
  MeshBuilder builder(without_cells(whole));
  for (int index = 0; index < static_cast<int>(whole.cells.size()); ++index)
    replace(index, pack_cell(whole, whole.cells[index]), builder);
  Mesh mesh = std::move(builder).finish();
  mesh.n_global_cells = 0;
  for (Cell& cell : mesh.cells)
    cell.id = mesh.n_global_cells++;
  std::iota(mesh.vertex_ids.begin(), mesh.vertex_ids.end(), 0);
  return mesh;
}

} // namespace emapr
