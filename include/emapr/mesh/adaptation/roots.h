#pragma once

#include <emapr/mesh/adaptation/bisection.h>
#include <emapr/mesh/building/builder.h>

#include <vector>

namespace emapr {

/// A cell of the first mesh, as the ranks get it that hold some of its descendants.
struct Root {
  struct Marks {
    MarkedSimplex simplex;
    /// For a periodic face: the keys that the corners have on the other side.
    std::array<std::array<VertexKey, 4>, 4> images{};
    std::array<bool, 4> is_periodic{};
  };

  /// A descendant, with a map of this degree that interpolates the root's. Its vertex ids are left at 0.
  PackedCell cell_of(const MarkedSimplex& part, int dim, int degree) const;
  /// Whether the forms can use a descendant. A thin half of a curved cell may be turned over at its corners.
  bool is_sound(const MarkedSimplex& part, int dim) const;
  /// Where a point of the root lies.
  Point position(const Barycentric& at, int dim) const;

  Marks marks;
  /// Without the details of its map, which follow.
  PackedCell quadratic;
  Details details;
  /// The rank that has it in the first mesh.
  int home = 0;
};

/// The consecutive roots that a rank has fetched. A lineage must belong to one of them.
class RootRange {
public:
  RootRange(int dim, std::int64_t first, std::vector<Root> roots)
      : dim_(dim), first_(first), roots_(std::move(roots)) {}

  const Root& of(const Lineage& lineage) const {
    EMAPR_ASSERT(first_ <= lineage.root && lineage.root < first_ + static_cast<std::int64_t>(roots_.size()));
    return roots_[lineage.root - first_];
  }
  /// Bisects its root down to it.
  MarkedSimplex unfold(const Lineage& lineage) const { return of(lineage).marks.simplex.descendant(lineage, dim_); }

private:
  int dim_;
  std::int64_t first_;
  std::vector<Root> roots_;
};

/// The first mesh of a Forest, with the marks of its cells.
class Roots {
public:
  /// Collective. The periodic sides are joined. Each face and cell is marked at its longest edge.
  explicit Roots(Mesh mesh);
  /// The same for a mesh with the cells of another on the same ranks, whose marks it takes.
  Roots(Mesh mesh, const Roots& model);

  const Mesh& mesh() const { return mesh_; }
  /// See count_vertex_ids.
  std::int64_t n_vertices() const { return n_vertices_; }
  /// Collective. Those from the root of the first leaf to that of the last.
  RootRange fetch(const std::vector<Lineage>& leaves) const;

private:
  Mesh mesh_;
  std::int64_t n_vertices_;
  std::vector<Root::Marks> marks_;
};

} // namespace emapr
