#pragma once

#include <emapr/mesh/geometry/lattice.h>

#include <array>
#include <cstdint>
#include <utility>

// The bisection of marked simplices, by Arnold, Mukherjee and Pouly (SIAM J. Sci. Comput. 22, 2000). In 2D it is that
// of the newest vertex. A cell's descendants have finitely many shapes, and neighbours split a face alike.
namespace emapr {

/// Which part of which cell of the first mesh, its root, a cell is.
struct Lineage {
  static constexpr int deepest = 63;
  /// The cells of all depths lie along one line, where each covers the places of its two children.
  using Place = std::pair<std::int64_t, std::uint64_t>;

  std::int64_t root = 0;
  /// From the highest bit: which child was taken at each bisection, and then a 1.
  std::uint64_t path = std::uint64_t{1} << deepest;

  int depth() const { return deepest - __builtin_ctzll(path); }
  int side_at(int level) const { return static_cast<int>(path >> (deepest - level) & 1U); }
  Lineage child(int side) const { return {root, side == 0 ? path - half_width() / 2 : path + half_width() / 2}; }
  Place first() const { return {root, path - half_width()}; }
  Place last() const { return {root, path + (half_width() - 1)}; }

  bool operator==(const Lineage& other) const { return root == other.root && path == other.path; }

private:
  std::uint64_t half_width() const { return path & (~path + 1); }
};

/// Names a vertex on every rank without a word between them. A root's vertex has its id. The middle of an edge has a
/// hash of its ends' keys, with the highest bit set; among 10⁷ of them, two agree with a chance of 5e-6.
using VertexKey = std::uint64_t;
VertexKey middle_key(VertexKey a, VertexKey b);
inline bool is_middle(VertexKey key) {
  return key >> 63U != 0;
}
/// One of n, ascending with the keys of middles.
inline int host_of_middle(VertexKey key, int n) {
  return static_cast<int>((key >> 32U & 0x7fffffffU) * n >> 31U);
}

/// A cell that knows how it is bisected. A triangle leaves the last entry of each array unused.
struct MarkedSimplex {
  Lineage lineage;
  std::array<VertexKey, 4> keys{};
  /// Of each corner in the root. They are exact.
  std::array<Barycentric, 4> weights{{{1, 0, 0, 0}, {0, 1, 0, 0}, {0, 0, 1, 0}, {0, 0, 0, 1}}};
  /// The corners at the ends of the edge that is bisected.
  std::array<int, 2> edge{};
  /// In 3D, for the face opposite each corner: its corner that is not on its marked edge.
  std::array<int, 4> peaks{};
  bool is_flagged = false;

  VertexKey middle() const { return middle_key(keys[edge[0]], keys[edge[1]]); }
  /// The half with the corner edge[side]. The middle takes the place of the other end.
  MarkedSimplex child(int side, int dim) const;
  /// From a root.
  MarkedSimplex descendant(const Lineage& wanted, int dim) const;
  /// The weights in the root of a point that has these in this simplex.
  Barycentric in_root(const Barycentric& own, int dim) const;
  /// Its corners in the order that a Mesh gives them.
  std::array<int, 4> mesh_order(int dim) const;
};

/// Decides which edge of a face or a cell is marked: the greatest. Neighbours must agree on it.
using EdgePriority = std::pair<float, VertexKey>;

/// The priorities are by edge_index.
MarkedSimplex marked_root(std::int64_t id, const std::array<VertexKey, 4>& keys,
                          const std::array<EdgePriority, 6>& priorities, int dim);

} // namespace emapr
