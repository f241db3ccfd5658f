#pragma once

#include <emapr/element/reference_cell.h>
#include <emapr/element/sizes.h>
#include <emapr/element/table.h>

namespace emapr {

/// A function's value and gradient at one point.
struct Jet {
  double value = 1;
  Point gradient;
};

/// The scalar functions of a cell, on the reference cell.
///
/// Velocity: the Lagrange functions of P_k, then each bubble less its interpolant, in the order of ElementSizes.
/// Pressure: P_{k−1}, orthonormal in the mean, so the first function is 1.
class Basis {
public:
  explicit Basis(const ElementSizes& sizes);

  const ElementSizes& sizes() const { return sizes_; }
  const std::vector<MultiIndex>& nodes() const { return nodes_; }
  std::vector<Point> node_positions() const;

  /// Of the velocity functions with the highest one.
  int degree() const { return sizes_.order + sizes_.dim - 1; }

  std::vector<Jet> velocity(const Point& x) const;
  std::vector<double> pressure(const Point& x) const;

private:
  ElementSizes sizes_;
  std::vector<MultiIndex> nodes_;
  std::vector<MultiIndex> bubbles_;
  Table bubbles_at_nodes_;
  std::vector<MultiIndex> pressure_monomials_;
  Table pressure_from_monomials_;
};

/// A basis at some points. Columns are functions.
struct Tabulation {
  Tabulation(const Basis& basis, const std::vector<Point>& points);

  /// A row for each point.
  Table values;
  /// dim rows for each point.
  Table gradients;
  Table pressures;
};

/// The product of the barycentric coordinates to these powers.
Jet barycentric_monomial(int dim, const MultiIndex& powers, const Point& x);

} // namespace emapr
