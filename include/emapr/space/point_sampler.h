#pragma once

#include <emapr/space/space.h>

namespace emapr {

/// Fields at fixed points: the mean over the cells that touch each, or the nearest cell's value up to 5% of it outside.
/// Every rank gets all values.
class PointSampler {
public:
  /// Collective, as are the functions that sample. All ranks give the same points.
  PointSampler(const Space& space, const std::vector<Point>& points);

  /// Whether any rank has a cell for it. Otherwise its values mean nothing.
  bool is_inside(std::size_t point) const { return n_cells_[point] > 0; }
  /// Whether it lies in a solid, and not on its wall. The fluid's fields mean nothing there.
  bool is_in_solid(std::size_t point) const { return is_inside(point) && in_fluid_[point] == 0; }
  /// Those of this rank that it reads.
  std::vector<int> cells() const;

  /// As [point][component].
  Vector velocity(const Vector& unknowns) const;
  /// From all pressure coefficients, cell by cell.
  Vector pressure(const Vector& coefficients) const;
  /// A field of P_k with n components, from [cell][node][component] to [point][component].
  Vector nodal(const Vector& values, int n) const;

  /// The transposes of those three, with one component for the last. They add this rank's part.
  void add_velocity_tests(const Vector& values, Vector& unknowns) const;
  void add_pressure_tests(const Vector& values, Vector& coefficients) const;
  void add_nodal_tests(const Vector& values, Vector& at_nodes) const;

private:
  struct Site {
    std::size_t point;
    int cell;
    /// The scalar functions there, then the pressure's.
    Vector shapes;
  };

  /// `add(site, values)` adds one cell's n values.
  template <typename Add>
  Vector mean_over_cells(int n, const Add& add) const;

  /// For n of the shapes, and a vector that has that many entries for each cell.
  void add_tests(const Vector& values, int first, std::size_t n, Vector& by_cells) const;

  const Space& space_;
  std::vector<Site> sites_;
  Vector n_cells_, in_fluid_;
};

} // namespace emapr
