#include <emapr/mesh/adaptation/roots.h>

#include <emapr/base/rendezvous.h>
#include <emapr/mesh/building/cell_parts.h>
#include <emapr/mesh/measures.h>

#include <unordered_map>

namespace emapr {
namespace {

using Priorities = std::array<EdgePriority, 6>;

std::array<VertexKey, 4> keys_of(const Mesh& mesh, const Cell& cell) {
  std::array<VertexKey, 4> keys{};
  for (int corner = 0; corner <= mesh.dim; ++corner)
    keys[corner] = mesh.vertex_ids[cell.vertices[corner]];
  return keys;
}

void find_images(const Mesh& mesh, std::vector<Root::Marks>& marks) {
  struct Image {
    int rank, cell, face;
    std::array<VertexKey, 4> keys;
  };
  std::vector<Image> images;
  for (const PeriodicFace& face : mesh.periodic_faces) {
    Image& image = images.emplace_back(Image{face.other_rank, face.other_cell, face.other_face, {}});
    for (int corner = 0; corner <= mesh.dim; ++corner)
      image.keys[face.other_corner[corner]] = keys_of(mesh, mesh.cells[face.cell])[corner];
  }
  for (const Image& image : mpi::send_to_hosts(images, mesh.comm, [](const Image& one) { return one.rank; })) {
    marks[image.cell].is_periodic[image.face] = true;
    marks[image.cell].images[image.face] = image.keys;
  }
}

/// Gives each edge the greatest priority among itself and its images on the other periodic sides.
void share_priorities(const Mesh& mesh, const std::vector<Root::Marks>& marks, std::vector<Priorities>& priorities) {
  struct Offer {
    VertexKey edge;
    float length;
    VertexKey tie;
  };
  std::vector<Offer> offers;
  std::vector<EdgePriority*> takers;
  for (std::size_t cell = 0; cell < marks.size(); ++cell)
    for (int b = 0; b <= mesh.dim; ++b)
      for (int a = 0; a < b; ++a) {
        EdgePriority& own = priorities[cell][edge_index(a, b)];
        const auto offer = [&](const std::array<VertexKey, 4>& keys, EdgePriority* taker) {
          offers.push_back({middle_key(keys[a], keys[b]), own.first, own.second});
          takers.push_back(taker);
        };
        offer(keys_of(mesh, mesh.cells[cell]), &own);
        for (int face = 0; face <= mesh.dim; ++face)
          if (marks[cell].is_periodic[face] && face != a && face != b)
            offer(marks[cell].images[face], nullptr);
      }
  const int n_ranks = mpi::size(mesh.comm);
  offers = mpi::ask_hosts(
      offers, mesh.comm, [&](const Offer& offer) { return host_of_middle(offer.edge, n_ranks); },
      [](std::vector<Offer> asked) {
        std::unordered_map<VertexKey, EdgePriority> greatest;
        for (const Offer& offer : asked)
          greatest[offer.edge] = std::max(greatest[offer.edge], {offer.length, offer.tie});
        for (Offer& offer : asked)
          std::tie(offer.length, offer.tie) = greatest[offer.edge];
        return asked;
      });
  for (std::size_t i = 0; i < offers.size(); ++i)
    if (takers[i] != nullptr)
      *takers[i] = {offers[i].length, offers[i].tie};
}

} // namespace

// Single precision lets the keys decide between lengths that differ by rounding, on any machine.
Roots::Roots(Mesh mesh) : mesh_(std::move(mesh)), n_vertices_(count_vertex_ids(mesh_)), marks_(mesh_.cells.size()) {
  std::vector<Priorities> priorities(marks_.size());
  for (std::size_t index = 0; index < marks_.size(); ++index) {
    const Cell& cell = mesh_.cells[index];
    const std::array<VertexKey, 4> keys = keys_of(mesh_, cell);
    for (int b = 0; b <= mesh_.dim; ++b)
      for (int a = 0; a < b; ++a)
        priorities[index][edge_index(a, b)] = {static_cast<float>(norm(mesh_.vertex(cell, b) - mesh_.vertex(cell, a))),
                                               middle_key(keys[a], keys[b])};
  }
  find_images(mesh_, marks_);
  // An edge lies in up to two periodic sides.
  for (int pass = 0; !mesh_.periodic_sides.empty() && pass < mesh_.dim; ++pass)
    share_priorities(mesh_, marks_, priorities);
  for (std::size_t index = 0; index < marks_.size(); ++index)
    marks_[index].simplex =
        marked_root(mesh_.cells[index].id, keys_of(mesh_, mesh_.cells[index]), priorities[index], mesh_.dim);
}

Roots::Roots(Mesh mesh, const Roots& model)
    : mesh_(std::move(mesh)), n_vertices_(model.n_vertices_), marks_(model.marks_) {
  EMAPR_ASSERT(mesh_.cells.size() == marks_.size());
}

RootRange Roots::fetch(const std::vector<Lineage>& leaves) const {
  using Range = std::array<std::int64_t, 2>;
  const Range own = leaves.empty() ? Range{0, 0} : Range{leaves.front().root, leaves.back().root + 1};
  const std::vector<Range> ranges = mpi::gather_all(own, mesh_.comm);
  std::vector<std::vector<PackedCell>> cells(ranges.size());
  std::vector<std::vector<Root::Marks>> marks(ranges.size());
  for (std::size_t rank = 0; rank < ranges.size(); ++rank)
    for (std::size_t index = 0; index < marks_.size(); ++index)
      if (const Cell& cell = mesh_.cells[index]; ranges[rank][0] <= cell.id && cell.id < ranges[rank][1]) {
        cells[rank].push_back(pack_cell(mesh_, cell));
        marks[rank].push_back(marks_[index]);
      }
  cells = exchange_cells(cells, mesh_.comm);
  marks = mpi::exchange(marks, mesh_.comm);

  std::vector<Root> roots(own[1] - own[0]);
  for (std::size_t rank = 0; rank < cells.size(); ++rank)
    for (std::size_t i = 0; i < cells[rank].size(); ++i) {
      Details details = std::exchange(cells[rank][i].details, {});
      roots.at(cells[rank][i].id - own[0]) = {marks[rank][i], cells[rank][i], std::move(details),
                                              static_cast<int>(rank)};
    }
  return {mesh_.dim, own[0], std::move(roots)};
}

Point Root::position(const Barycentric& at, int dim) const {
  return position_in(quadratic, at, dim) + detail_at(dim, details, at);
}

// The quadratic part is handed down exactly. Of the details, the corners and the bends take what they can.
PackedCell Root::cell_of(const MarkedSimplex& part, int dim, int degree) const {
  std::array<PartVertex, 4> vertices;
  for (int corner = 0; corner <= dim; ++corner)
    vertices[corner].weights = part.weights[corner];
  PackedCell cell = part_of(quadratic, vertices, dim);
  if (details.empty())
    return cell;

  const auto detail = [&](const Barycentric& own) { return detail_at(dim, details, part.in_root(own, dim)); };
  CellShape taken{dim, {}, {}};
  for (int b = 0; b <= dim; ++b) {
    cell.corners[b].position += taken.corners[b] = detail_at(dim, details, part.weights[b]);
    for (int a = 0; a < b; ++a) {
      Barycentric middle{};
      middle[a] = middle[b] = 0.5;
      cell.bends[edge_index(a, b)] += taken.bends[edge_index(a, b)] =
          detail(middle) - 0.5 * (taken.corners[a] + taken.corners[b]);
    }
  }
  for (std::size_t i = 0; degree > 2 && i < lattice(dim, degree).size(); ++i) {
    const Barycentric at = lattice_point(lattice(dim, degree)[i]);
    cell.details.push_back(detail(at) - taken.map(reference_point(at)));
  }
  return cell;
}

bool Root::is_sound(const MarkedSimplex& part, int dim) const {
  if (part.lineage.depth() == 0 || (details.empty() && !any_bend(quadratic.bends)))
    return true;
  const CellShape shape = shape_of(cell_of(part, dim, 2), dim);
  return !shape.is_inside_out() && !shape.is_tangled();
}

} // namespace emapr
