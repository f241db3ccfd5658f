#pragma once

#include <emapr/mesh/adaptation/overlay.h>
#include <emapr/space/space.h>

#include <map>

namespace emapr {

/// Takes fields from one space to another whose mesh has the same roots. The orders may differ. All is collective.
class Transfer {
public:
  /// It keeps references to both.
  Transfer(const Space& earlier, const Space& later) : from(earlier), to(later), overlay(from.mesh(), to.mesh()) {}

  /// Interpolates a velocity, with its cells' mean pressures. Cells that both spaces have keep their unknowns. In the
  /// others, the mean of the divergence is not quite zero.
  Vector velocity(const Vector& unknowns) const;
  /// Interpolates a field of P_k with n components, as [cell][node][component].
  Vector nodal(const Vector& values, int n) const;
  /// Projects all coefficients of a pressure, in each cell.
  Vector pressure(const Vector& coefficients) const;

  /// A point of a rule that is exact on each piece of a cell.
  struct Sample {
    int source;
    Point in_cell, in_source;
    /// They sum to 1.
    double weight;
  };
  std::vector<Sample> samples(int cell, const Quadrature& rule) const;

  /// The scalar functions of the earlier space and of the later one at a point. Most points come again in many cells.
  const Vector& old_shapes(const Point& reference) const { return shapes(from, reference, known_shapes_[0]); }
  const Vector& new_shapes(const Point& reference) const { return shapes(to, reference, known_shapes_[1]); }

  /// Whether a cell has the same shape and element in both.
  bool keeps(int cell) const { return overlay.is_kept(cell) && from.sizes().n_scalars == to.sizes().n_scalars; }

  const Space& from;
  const Space& to;
  const Overlay overlay;

private:
  using KnownShapes = std::map<std::array<double, 3>, Vector>;
  /// Valid until the next call with the same store.
  static const Vector& shapes(const Space& space, const Point& reference, KnownShapes& known);
  /// Writes the n components of a field at a point of a cell. Its sources have them for their first scalar functions.
  void evaluate(const Vector& of_sources, int n_functions, int n, int cell, const Point& reference,
                double* result) const;
  void set_face_bubbles(const Vector& of_sources, int cell, double* unknowns) const;
  void fit_modes(const Vector& at_nodes, Vector& unknowns) const;

  mutable std::array<KnownShapes, 2> known_shapes_;
};

} // namespace emapr
