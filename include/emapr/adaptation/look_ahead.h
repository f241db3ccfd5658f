#pragma once

#include <emapr/space/space.h>

namespace emapr {

/// Makes room ahead of a flow: what that carries to a cell is to find cells of the size that it needs now. All is
/// collective.
class LookAhead {
public:
  /// A cell's wish fades by one bisection along the way of each `time`, or of about 30 cells. It keeps a reference to
  /// the space.
  LookAhead(const Space& space, const Vector& velocity, double time);

  /// Those of this rank's cells, as real numbers.
  void raise(Vector& bisections) const;

private:
  /// A face through which a cell's fluid leaves, and by how much a wish fades on the way through the cell.
  struct Outlet {
    int cell, next_rank, next_cell;
    double fading;
  };

  const Space& space_;
  std::vector<Outlet> outlets_;
};

} // namespace emapr
