#pragma once

#include <emapr/mesh/building/builder.h>

namespace emapr {

/// A point of a cell that becomes a vertex of its parts.
struct PartVertex {
  std::int64_t id = 0;
  /// Its barycentric coordinates, which are exactly 0 on the cell's faces.
  std::array<double, 4> weights{};
};

/// Where the parent's map takes a point.
Point position_in(const PackedCell& parent, const Barycentric& weights, int dim);

/// A corner of the cell itself.
PartVertex own_corner(const PackedCell& parent, int corner);

/// The simplex between these points, with the parent's id, region and piece. Its faces have the marks of those that
/// they lie in, and the parts of a curved cell fill it exactly.
PackedCell part_of(const PackedCell& parent, const std::array<PartVertex, 4>& vertices, int dim);

/// An edge, a face or a cell, by its ascending indices into Mesh::vertices.
using Simplex = std::vector<int>;

/// On a mesh that one rank holds alone: puts a vertex at the centre of each simplex in turn, and splits the cells
/// around it. One that holds an earlier one is gone by then.
Mesh split_at_centres(const Mesh& whole, const std::vector<Simplex>& simplices);

/// Calls `visit` with each edge, face or whole cell that has `size` of the cell's corners, and with those as bits.
void for_each_simplex(const Cell& cell, int dim, int size, const std::function<void(const Simplex&, unsigned)>& visit);

/// By falling size, and then by their vertices' ranks: see vertex_ranks.
void sort_by_ranks(std::vector<Simplex>& simplices, const std::vector<int>& ranks);

} // namespace emapr
