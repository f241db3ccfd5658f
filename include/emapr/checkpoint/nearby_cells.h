#pragma once

#include <emapr/base/vector.h>
#include <emapr/checkpoint/format.h>
#include <emapr/element/basis.h>
#include <emapr/mesh/geometry/point_locator.h>

#include <optional>

namespace emapr {

/// The cells of a checkpoint that lie near this rank's part of another mesh.
class NearbyCells {
public:
  /// Collective, as `fetch` is. Both meshes have the same dimension.
  NearbyCells(const Checkpoint& checkpoint, const Mesh& target);

  /// From a section's block to the values of these cells.
  Vector fetch(const Vector& block, int width) const;

  /// Where a point lies. `cell` counts in the order of `fetch`.
  struct Site {
    std::size_t cell;
    /// The checkpoint's scalar functions there.
    std::vector<Jet> shapes;
  };
  /// The cell that holds a point, or else the nearest if it is close. It does not communicate.
  std::optional<Site> find(const Point& x) const;

private:
  MPI_Comm comm_;
  /// For each rank, the cells of this one's block that it gets.
  std::vector<std::vector<std::size_t>> sent_;
  Mesh mesh_;
  Basis basis_;
  PointLocator within_, beside_;
};

} // namespace emapr
