#pragma once

#include <emapr/base/assert.h>
#include <emapr/base/boundary_label.h>
#include <emapr/base/rigid_motion.h>

#include <mpi.h>

#include <algorithm>
#include <array>
#include <cstdint>
#include <functional>
#include <memory>
#include <vector>

namespace emapr {

/// For each edge of a cell, how far its middle lies from the middle between its ends. These are the
/// coefficients of the quadratic part of an isoparametric map: see CellShape.
using Bends = std::array<Point, 6>;

/// What a cell's map has beyond its quadratic part: the values of a polynomial at the points of a `lattice`. It is 0 at
/// the corners. None stand for zero.
using Details = std::vector<Point>;

/// Of the edge between two corners.
constexpr int edge_index(int a, int b) {
  EMAPR_ASSERT(a != b && 0 <= a && a < 4 && 0 <= b && b < 4);
  return a < b ? b * (b - 1) / 2 + a : a * (a - 1) / 2 + b;
}

/// The corners of the face opposite a corner, ascending, for i below the dimension.
constexpr int face_corner(int face, int i) {
  return i < face ? i : i + 1;
}

/// A triangle or a tetrahedron, of either orientation. A triangle leaves the last entry of each array unused.
struct Cell {
  static constexpr int inner_face = -1;
  static constexpr int solid_piece = -1;

  /// From 0 to the number of cells, and the same on any number of ranks.
  std::int64_t id = 0;
  /// Indices into Mesh::vertices, ascending. So cells agree on the direction of each edge and face that they share.
  std::array<int, 4> vertices{};
  /// For the face opposite each vertex: an index into Mesh::boundaries, or inner_face.
  std::array<int, 4> boundary{inner_face, inner_face, inner_face, inner_face};
  /// For the same faces: 0, or an index into Mesh::surfaces plus 1. It is negated if that surface's normal points into
  /// the cell.
  std::array<int, 4> surface{};
  /// An index into Mesh::bends, or −1 for a straight cell.
  int bends = -1;
  /// The physical group or reference number that the mesh file gives it, or 0. It is an id in Mesh::regions, no index.
  int region = 0;
  /// Below Mesh::n_pieces, or solid_piece.
  int piece = 0;
  /// Whether each face lies between the fluid and a solid. Both of its cells have it as a boundary, and share its
  /// nodes.
  std::array<bool, 4> is_interface{};

  bool is_curved() const { return bends >= 0; }
  /// A mesh has such cells only if they conduct heat.
  bool is_solid() const { return piece == solid_piece; }
};

/// How a boundary is joined to its partner.
struct PeriodicSide {
  /// From this side onto the other.
  RigidMotion motion;
  /// 1 on the leader, −1 on the follower, and 0 on a boundary that is not periodic.
  int sign = 0;
  /// The other side, as an index into Mesh::boundaries, or −1.
  int partner = -1;

  bool is_turned() const { return !motion.rotation.is_identity(); }
};

/// A face of a periodic boundary, and the one that it is joined to.
struct PeriodicFace {
  int cell, face;
  int other_rank, other_cell, other_face;
  /// For each corner of the cell, the other cell's corner that matches it. The two opposite the faces match too.
  std::array<int, 4> other_corner;
};

/// How a mesh file is understood. A checkpoint records them, so that a resumed run keeps its domain.
enum class MeshRules {
  /// No seam is joined and no inner wall raised, only Gmsh's second-order cells are curved, one file of a partition
  /// passes for a mesh, and periodic sides are translates whichever way they face, at which a slip wall has a kink.
  first = 1,
  present = 2
};

/// For a mesh whose cells' maps stand for the geometry, and have any degree: how closely the mesher is to follow that.
struct WallFit {
  /// As a share of each wall's size, or 0 for an ordinary mesh.
  double gap = 0;
  /// Whether it may add cells to that end.
  bool may_remesh = false;
};

struct Forest;

/// One rank's part of a mesh. It may have no cells.
struct Mesh {
  MPI_Comm comm = MPI_COMM_WORLD;
  int dim = 2;
  /// This rank's own cells, in an order that keeps neighbours close.
  std::vector<Cell> cells;
  /// The vertices of those cells, and their global numbers: ascending, and the same on any number of ranks.
  std::vector<Point> vertices;
  std::vector<std::int64_t> vertex_ids;
  std::vector<Bends> bends;
  /// Of the curved cells' maps. Above 2, each entry of `bends` has its Details here, one after another.
  int shape_degree = 2;
  std::vector<Point> details;
  /// All boundaries of the whole mesh, by ascending id. Each has a face on some rank.
  std::vector<BoundaryLabel> boundaries;
  /// The groups of inner faces that the fluid crosses, and the boundaries that only solids had, likewise.
  std::vector<BoundaryLabel> surfaces, left_out;
  /// All regions of the whole mesh, by ascending id. Each has a cell on some rank. Region 0 is called "unnamed".
  std::vector<RegionLabel> regions;
  std::int64_t n_global_cells = 0;
  /// No fluid passes from one piece to another, through a face or a periodic side.
  int n_pieces = 1;
  /// On any rank.
  bool has_solids = false;
  MeshRules rules = MeshRules::present;
  /// Empty, or one for each boundary. See join_periodic_sides.
  std::vector<PeriodicSide> periodic_sides;
  std::vector<PeriodicFace> periodic_faces;

  /// Null unless it can be adapted.
  std::shared_ptr<const Forest> forest;

  /// PeriodicSide::sign for an entry of Cell::boundary, and so 0 for an inner face.
  int periodic_sign(int boundary) const {
    return periodic_sides.empty() || boundary == Cell::inner_face ? 0 : periodic_sides[boundary].sign;
  }

  bool has_turned_sides() const {
    return std::any_of(periodic_sides.begin(), periodic_sides.end(), std::mem_fn(&PeriodicSide::is_turned));
  }

  /// Whether this rank has all cells.
  bool is_whole() const { return static_cast<std::int64_t>(cells.size()) == n_global_cells; }
  /// Whether each vertex's id is its index, so that new ids can go on from vertices.size().
  bool has_indices_as_ids() const {
    return vertex_ids.empty() || vertex_ids.back() + 1 == static_cast<std::int64_t>(vertices.size());
  }

  const Point& vertex(const Cell& cell, int corner) const {
    EMAPR_ASSERT(0 <= corner && corner <= dim);
    return vertices[cell.vertices[corner]];
  }
};

} // namespace emapr
