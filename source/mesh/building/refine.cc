#include <emapr/mesh/building/refine.h>

#include <emapr/base/assert.h>
#include <emapr/mesh/building/cell_parts.h>
#include <emapr/mesh/topology/edge_numbers.h>

namespace emapr {
namespace {

/// A vertex of the children, as two of the parent's corners: the same one twice, or the ends of an edge.
using CornerPair = std::pair<int, int>;
using Child = std::array<CornerPair, 4>;

/// The four tetrahedra around the shortest diagonal of the octahedron that the corner children leave.
std::array<Child, 4> split_octahedron(const PackedCell& parent) {
  // The diagonal joins the middles of the edges (0, b) and (c, d). Of equal ones the first wins, and as corners are in
  // the order of their global ids, it is the same on any number of ranks.
  constexpr std::array<std::array<int, 3>, 3> diagonals{{{1, 2, 3}, {2, 1, 3}, {3, 1, 2}}};
  constexpr double round_off = 1e-9;
  const auto middle = [&](int a, int b) {
    return 0.5 * (parent.corners[a].position + parent.corners[b].position) + parent.bends[edge_index(a, b)];
  };
  const auto length = [&](const std::array<int, 3>& diagonal) {
    return norm(middle(0, diagonal[0]) - middle(diagonal[1], diagonal[2]));
  };
  std::array<int, 3> shortest = diagonals[0];
  for (const auto& diagonal : diagonals)
    if (length(diagonal) < (1 - round_off) * length(shortest))
      shortest = diagonal;

  const auto [b, c, d] = shortest;
  const Child equator{{{0, c}, {0, d}, {b, d}, {b, c}}};
  std::array<Child, 4> children{};
  for (int i = 0; i < 4; ++i)
    children[i] = {{{0, b}, {c, d}, equator[i], equator[(i + 1) % 4]}};
  return children;
}

void add_children(const Mesh& mesh, const Cell& cell, const EdgeNumbers& edge_numbers, MeshBuilder& builder) {
  const int dim = mesh.dim;
  const PackedCell parent = pack_cell(mesh, cell);
  std::array<std::array<PartVertex, 4>, 4> vertices;
  for (int b = 0; b <= dim; ++b) {
    vertices[b][b] = own_corner(parent, b);
    for (int a = 0; a < b; ++a) {
      PartVertex middle{edge_numbers(cell.vertices[a], cell.vertices[b])};
      middle.weights[a] = middle.weights[b] = 0.5;
      vertices[a][b] = vertices[b][a] = middle;
    }
  }
  std::int64_t next_id = cell.id << dim;
  const auto add = [&](const Child& child) {
    std::array<PartVertex, 4> corners;
    for (int c = 0; c <= dim; ++c)
      corners[c] = vertices[child[c].first][child[c].second];
    PackedCell part = part_of(parent, corners, dim);
    part.id = next_id++;
    builder.add(part);
  };

  for (int c = 0; c <= dim; ++c)
    add({{{c, 0}, {c, 1}, {c, 2}, {c, 3}}});
  if (dim == 2)
    add({{{0, 1}, {0, 2}, {1, 2}}});
  else
    for (const Child& child : split_octahedron(parent))
      add(child);
}

} // namespace

Mesh refine(const Mesh& mesh) {
  EMAPR_ASSERT(mesh.periodic_sides.empty());
  Mesh header = without_cells(mesh);
  header.n_global_cells <<= mesh.dim;
  MeshBuilder builder(header);
  const EdgeNumbers edge_numbers(mesh);
  for (const Cell& parent : mesh.cells)
    add_children(mesh, parent, edge_numbers, builder);
  return std::move(builder).finish();
}

} // namespace emapr
