#pragma once

#include <emapr/mesh/geometry/point_locator.h>
#include <emapr/space/space.h>

namespace emapr {

/// Fields that are given cell by cell, at fixed points: the mean over the cells that touch each, or the nearest cell's
/// value up to `reach` of it outside. Every rank gets all values.
class PointSites {
public:
  static constexpr double reach = 0.05;

  /// Collective, as are the functions that sample. All ranks give the same points. The locator is the mesh's, with that
  /// reach. It keeps no reference.
  PointSites(const Mesh& mesh, const Basis& basis, const PointLocator& locator, const std::vector<Point>& points);

  /// Whether any rank has a cell for it. Otherwise its values mean nothing.
  bool is_inside(std::size_t point) const { return n_cells_[point] > 0; }
  /// Whether it lies in a solid, and not on its wall. The fluid's fields mean nothing there.
  bool is_in_solid(std::size_t point) const { return is_inside(point) && in_fluid_[point] == 0; }
  /// Those of this rank that it reads.
  std::vector<int> cells() const;

  /// Some of a cell's functions: the velocity's scalar ones come first, and then the pressure's.
  struct Functions {
    int first, count;
  };
  /// A field with n components, from [cell][function][component] to [point][component].
  Vector values(const Vector& coefficients, Functions functions, int n) const;
  /// From all pressure coefficients.
  Vector pressure(const Vector& coefficients) const { return values(coefficients, pressures_, 1); }
  /// A field of P_k.
  Vector nodal(const Vector& at_nodes, int n) const { return values(at_nodes, nodes_, n); }

  /// The transposes of those two, with one component. They add this rank's part.
  void add_pressure_tests(const Vector& weights, Vector& coefficients) const {
    add_tests(weights, pressures_, coefficients);
  }
  void add_nodal_tests(const Vector& weights, Vector& at_nodes) const { add_tests(weights, nodes_, at_nodes); }

protected:
  struct Site {
    std::size_t point;
    int cell;
    /// All functions there.
    Vector shapes;
  };

  /// `add(site, values)` adds one cell's n values.
  template <typename Add>
  Vector mean_over_cells(int n, const Add& add) const;

  /// By ascending cell.
  std::vector<Site> sites_;
  Vector n_cells_;

private:
  void add_tests(const Vector& weights, Functions functions, Vector& by_cells) const;

  MPI_Comm comm_;
  Functions nodes_, pressures_;
  Vector in_fluid_;
};

/// The same in a space, whose velocity it reads from the unknowns.
class PointSampler : public PointSites {
public:
  /// It keeps a reference to the space.
  PointSampler(const Space& space, const std::vector<Point>& points)
      : PointSites(space.mesh(), space.element().basis, PointLocator(space.mesh(), reach), points), space_(space) {}

  /// As [point][component].
  Vector velocity(const Vector& unknowns) const;
  /// Its transpose.
  void add_velocity_tests(const Vector& weights, Vector& unknowns) const;

private:
  const Space& space_;
};

} // namespace emapr
