#pragma once

#include <emapr/base/vector.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/parallel/cell_blocks.h>

#include <algorithm>
#include <cmath>
#include <vector>

namespace emapr {

/// How the cells of a mesh lie in those of an earlier one with the same roots, its sources. They may be on any ranks.
class Overlay {
public:
  /// A simplex that is a cell or a source, and lies in the other.
  struct Piece {
    /// An index into what `fetch` returns.
    int source = 0;
    /// Its corners in the reference cell of each.
    std::array<Point, 4> in_cell, in_source;
    /// How many more bisections the cell has than the source.
    int gain = 0;

    /// Of the reference cell.
    double share() const { return std::ldexp(1, std::min(gain, 0)); }
    /// The source's face that holds the piece's part of a face of the cell, or −1 if there is no such part.
    int source_face(int face, int dim) const;
  };

  /// Collective, as is `fetch`. It keeps a reference to the second mesh.
  Overlay(const Mesh& from, const Mesh& to);

  /// They tile one of this rank's cells.
  const std::vector<Piece>& pieces(int cell) const { return pieces_[cell]; }
  /// Whether it is a source itself, with the same order of corners.
  bool is_kept(int cell) const { return pieces_[cell].front().gain == 0; }
  const CellShape& shape(int source) const { return shapes_[source]; }

  /// From `width` values for each cell of the earlier mesh to those of this rank's sources.
  Vector fetch(const Vector& values, int width) const;

  /// The piece that holds a point of the reference cell, with the point in that piece's source. With a face of the
  /// boundary, the piece has a part of that.
  std::pair<const Piece*, Point> locate(int cell, const Point& reference, int face = -1) const;
  /// Where the two maps follow a wall differently: the point of the source that is really at a point of the cell.
  Point align(int cell, const Point& reference, const Piece& piece, const Point& in_source) const;

private:
  const Mesh& to_;
  std::vector<std::vector<Piece>> pieces_;
  /// For each rank, the cells of this one's earlier mesh that it gets.
  CellsByRank sent_;
  std::vector<CellShape> shapes_;
};

/// The point of a simplex with these corners that has these reference coordinates.
inline Point point_in(const std::array<Point, 4>& corners, const Point& reference) {
  Point x = corners[0];
  for (int a = 0; a < 3; ++a)
    x += reference[a] * (corners[a + 1] - corners[0]);
  return x;
}

} // namespace emapr
