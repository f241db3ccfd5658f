#pragma once

#include <emapr/base/point.h>
#include <emapr/base/vector.h>

#include <array>

namespace emapr {

/// The orthogonal projection Q onto the unknowns that the boundary conditions leave free. A node of a vector field may
/// be fixed along any directions.
class Constraints {
public:
  using Projector = std::array<Point, 3>;

  /// All unknowns start free.
  Constraints(int dim, int n_unknowns) : dim_(dim), kind_(n_unknowns, free_unknown) {}

  /// Q sets this unknown to zero from now on.
  void fix(int unknown);
  /// Fixes a node's components along these orthonormal directions.
  void fix(const std::array<int, 3>& unknowns, const std::vector<Point>& directions);
  /// Adds the unknowns of a scalar after its own.
  void append(const Constraints& scalar);

  /// x ← Q x. The vector may be longer.
  void project(Vector& x) const;

  /// row ← Q row for a cell with n unknowns, whose entries are `stride` apart. A node's components follow each other.
  void project_cell(const int* unknowns, int n, double* row, int stride = 1) const;

  /// Gives all components of each node on a tilted wall their least entry. Such a diagonal commutes with Q.
  void even_out(Vector& diagonal) const;

  bool is_free(int unknown) const { return kind_[unknown] == free_unknown; }
  /// The unknowns of a node on a tilted wall are neither.
  bool is_fixed(int unknown) const { return kind_[unknown] == fixed_unknown; }

private:
  static constexpr int free_unknown = -1;
  static constexpr int fixed_unknown = -2;

  struct TiltedNode {
    std::array<int, 3> unknowns;
    Projector projector;
  };

  int dim_;

  /// One of the two above, or an index into tilted_.
  std::vector<int> kind_;
  std::vector<int> fixed_;
  std::vector<TiltedNode> tilted_;
};

} // namespace emapr
