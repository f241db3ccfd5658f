#include <emapr/mesh/parallel/distribute.h>

#include <emapr/base/assert.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/mesh/building/builder.h>
#include <emapr/mesh/parallel/cell_order.h>

#include <metis.h>

#include <algorithm>

namespace emapr {
namespace {

/// The rank of each cell, in the given order.
std::vector<idx_t> choose_ranks(const Mesh& whole, const std::vector<int>& order, idx_t n_ranks) {
  std::vector<idx_t> cell_ranks(order.size());
  // METIS fails on one part, and with few cells for each it leaves parts empty and prints complaints.
  constexpr std::size_t fewest_cells_for_metis = 16;
  if (n_ranks == 1 || order.size() < fewest_cells_for_metis * n_ranks) {
    for (std::size_t i = 0; i < order.size(); ++i)
      cell_ranks[i] = static_cast<idx_t>(i * n_ranks / order.size());
    return cell_ranks;
  }

  std::vector<idx_t> starts{0};
  std::vector<idx_t> vertices;
  for (const int index : order) {
    const Cell& cell = whole.cells[index];
    vertices.insert(vertices.end(), cell.vertices.begin(), cell.vertices.begin() + whole.dim + 1);
    starts.push_back(static_cast<idx_t>(vertices.size()));
  }
  auto n_cells = static_cast<idx_t>(order.size());
  auto n_vertices = static_cast<idx_t>(whole.vertices.size());
  idx_t vertices_per_face = whole.dim;
  idx_t n_cut_faces = 0;
  std::vector<idx_t> vertex_ranks(n_vertices);
  // The default options have a fixed seed.
  if (METIS_PartMeshDual(&n_cells, &n_vertices, starts.data(), vertices.data(), nullptr, nullptr, &vertices_per_face,
                         &n_ranks, nullptr, nullptr, &n_cut_faces, cell_ranks.data(), vertex_ranks.data()) != METIS_OK)
    throw RunError(format("METIS could not partition %zu cells, most likely for lack of memory. Use a coarser mesh "
                          "file with 'mesh/refinements'.",
                          order.size()));
  return cell_ranks;
}

std::vector<Mesh> split_into_parts(const Mesh& whole, int n_ranks) {
  EMAPR_ASSERT(whole.is_whole());
  EMAPR_ASSERT(whole.periodic_sides.empty());
  const std::vector<int> order = morton_order(whole);
  const std::vector<idx_t> ranks = choose_ranks(whole, order, n_ranks);
  std::vector<MeshBuilder> builders(n_ranks, MeshBuilder(without_cells(whole)));
  for (std::size_t i = 0; i < order.size(); ++i)
    builders[ranks[i]].add(pack_cell(whole, whole.cells[order[i]]));

  std::vector<Mesh> parts;
  parts.reserve(n_ranks);
  for (MeshBuilder& builder : builders)
    parts.push_back(std::move(builder).finish());
  return parts;
}

/// Only rank 0 has parts.
template <typename T>
std::vector<T> scatter_member(std::vector<Mesh>& parts, std::vector<T> Mesh::*member, MPI_Comm comm) {
  std::vector<std::vector<T>> outgoing(mpi::size(comm));
  for (std::size_t rank = 0; rank < parts.size(); ++rank)
    outgoing[rank] = std::move(parts[rank].*member);
  return std::move(mpi::exchange(outgoing, comm).front());
}

void broadcast_labels(std::vector<BoundaryLabel>& labels, MPI_Comm comm) {
  int n_labels = static_cast<int>(labels.size());
  MPI_Bcast(&n_labels, 1, MPI_INT, 0, comm);
  labels.resize(n_labels);
  for (BoundaryLabel& label : labels) {
    MPI_Bcast(&label.id, 1, MPI_INT, 0, comm);
    MPI_Bcast(&label.faces, sizeof(label.faces), MPI_BYTE, 0, comm);
    mpi::broadcast(label.name, 0, comm);
  }
}

/// It must send all that without_cells keeps of a mesh that has no forest.
void broadcast_header(Mesh& mesh) {
  MPI_Bcast(&mesh.dim, 1, MPI_INT, 0, mesh.comm);
  MPI_Bcast(&mesh.n_global_cells, 1, MPI_INT64_T, 0, mesh.comm);
  MPI_Bcast(&mesh.n_pieces, 1, MPI_INT, 0, mesh.comm);
  MPI_Bcast(&mesh.shape_degree, 1, MPI_INT, 0, mesh.comm);
  MPI_Bcast(&mesh.has_solids, 1, MPI_CXX_BOOL, 0, mesh.comm);
  MPI_Bcast(&mesh.rules, sizeof(mesh.rules), MPI_BYTE, 0, mesh.comm);
  for (std::vector<BoundaryLabel>* labels : {&mesh.boundaries, &mesh.surfaces, &mesh.left_out, &mesh.regions})
    broadcast_labels(*labels, mesh.comm);
}

} // namespace

Mesh distribute(const Mesh& whole, MPI_Comm comm) {
  std::vector<Mesh> parts;
  agree_on_errors(comm, [&] {
    if (mpi::rank(comm) == 0)
      parts = split_into_parts(whole, mpi::size(comm));
  });

  Mesh mesh = without_cells(whole);
  mesh.comm = comm;
  broadcast_header(mesh);
  mesh.cells = scatter_member(parts, &Mesh::cells, comm);
  mesh.vertices = scatter_member(parts, &Mesh::vertices, comm);
  mesh.bends = scatter_member(parts, &Mesh::bends, comm);
  mesh.details = scatter_member(parts, &Mesh::details, comm);
  mesh.vertex_ids = scatter_member(parts, &Mesh::vertex_ids, comm);
  return mesh;
}

} // namespace emapr
