#include <emapr/mesh/building/refine.h>

#include <emapr/base/assert.h>
#include <emapr/mesh/building/cell_parts.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/topology/edge_numbers.h>

namespace emapr {
namespace {

/// A vertex of the children, as two of the parent's corners: the same one twice, or the ends of an edge.
using CornerPair = std::pair<int, int>;
using Child = std::array<CornerPair, 4>;

/// Those around the three diagonals of the octahedron that the corner children leave, with the shortest first.
std::array<std::array<Child, 4>, 3> octahedron_splits(const PackedCell& parent) {
  // The diagonal joins the middles of the edges (0, b) and (c, d). Of equal ones the first wins, and as corners are in
  // the order of their global ids, it is the same on any number of ranks.
  std::array<std::array<int, 3>, 3> diagonals{{{1, 2, 3}, {2, 1, 3}, {3, 1, 2}}};
  constexpr double round_off = 1e-9;
  const auto middle = [&](int a, int b) {
    return 0.5 * (parent.corners[a].position + parent.corners[b].position) + parent.bends[edge_index(a, b)];
  };
  const auto length = [&](const std::array<int, 3>& diagonal) {
    return norm(middle(0, diagonal[0]) - middle(diagonal[1], diagonal[2]));
  };
  for (int other = 1; other < 3; ++other)
    if (length(diagonals[other]) < (1 - round_off) * length(diagonals[0]))
      std::swap(diagonals[0], diagonals[other]);

  std::array<std::array<Child, 4>, 3> splits{};
  for (int split = 0; split < 3; ++split) {
    const auto [b, c, d] = diagonals[split];
    const Child equator{{{0, c}, {0, d}, {b, d}, {b, c}}};
    for (int i = 0; i < 4; ++i)
      splits[split][i] = {{{0, b}, {c, d}, equator[i], equator[(i + 1) % 4]}};
  }
  return splits;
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
  const auto part = [&](const Child& child) {
    std::array<PartVertex, 4> corners;
    for (int c = 0; c <= dim; ++c)
      corners[c] = vertices[child[c].first][child[c].second];
    return part_of(parent, corners, dim);
  };
  std::int64_t next_id = cell.id << dim;
  const auto add = [&](const Child& child) {
    PackedCell packed = part(child);
    packed.id = next_id++;
    builder.add(packed);
  };

  for (int c = 0; c <= dim; ++c)
    add({{{c, 0}, {c, 1}, {c, 2}, {c, 3}}});
  if (dim == 2)
    return add({{{0, 1}, {0, 2}, {1, 2}}});
  // In a thin curved cell, one diagonal may give slivers whose corners turn them over.
  const auto is_sound = [&](const Child& child) { return !shape_of(part(child), dim).is_inside_out(); };
  const auto splits = octahedron_splits(parent);
  const auto* sound = std::find_if(splits.begin(), splits.end(), [&](const std::array<Child, 4>& children) {
    return !cell.is_curved() || std::all_of(children.begin(), children.end(), is_sound);
  });
  for (const Child& child : sound == splits.end() ? splits[0] : *sound)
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
