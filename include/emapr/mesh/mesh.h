#pragma once

#include <emapr/base/boundary_label.h>
#include <emapr/base/point.h>

#include <mpi.h>

#include <array>
#include <cstdint>
#include <vector>

namespace emapr {

/// A triangle or a tetrahedron, of either orientation. A triangle leaves the last entry of each array unused.
struct Cell {
  static constexpr int inner_face = -1;

  /// From 0 to the number of cells, and the same on any number of ranks.
  std::int64_t id = 0;
  /// Indices into Mesh::vertices, ascending. So cells agree on the direction of each edge and face that they share.
  std::array<int, 4> vertices{};
  /// For the face opposite each vertex: an index into Mesh::boundaries, or inner_face.
  std::array<int, 4> boundary{inner_face, inner_face, inner_face, inner_face};
};

/// One rank's part of a mesh. It may have no cells.
struct Mesh {
  MPI_Comm comm = MPI_COMM_WORLD;
  int dim = 2;
  /// This rank's own cells, in an order that keeps neighbours close.
  std::vector<Cell> cells;
  /// The vertices of those cells, and their global numbers: ascending, and the same on any number of ranks.
  std::vector<Point> vertices;
  std::vector<std::int64_t> vertex_ids;
  /// All boundaries of the whole mesh, by ascending id. Each has a face on some rank.
  std::vector<BoundaryLabel> boundaries;
  std::int64_t n_global_cells = 0;

  const Point& vertex(const Cell& cell, int corner) const { return vertices[cell.vertices[corner]]; }
};

} // namespace emapr
