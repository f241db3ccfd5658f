#pragma once

#include <emapr/base/table.h>
#include <emapr/element/polynomials.h>
#include <emapr/element/quadrature.h>
#include <emapr/element/sizes.h>

#include <optional>

namespace emapr {

/// The scalar functions of a cell, on the reference cell.
///
/// Velocity: the Lagrange functions of P_k, then each bubble less its interpolant, in the order of ElementSizes.
/// Pressure: those that test the divergence, orthonormal in the mean, so the first function is 1.
class Basis {
public:
  explicit Basis(const ElementSizes& sizes);

  const ElementSizes& sizes() const { return sizes_; }
  /// The equispaced Lagrange nodes, in the order of their functions.
  const std::vector<MultiIndex>& nodes() const { return nodes_; }
  std::vector<Point> node_positions() const;
  /// The indices of the nodes on a face.
  std::vector<int> face_nodes(int face) const;

  /// Of the velocity functions with the highest one.
  int degree() const { return sizes_.is_split ? 2 : sizes_.order + sizes_.dim - 1; }

  /// Exact up to a degree for products of these functions, which may be piecewise.
  Quadrature quadrature(int degree) const;

  /// All n_scalars functions at a point, with their gradients in reference coordinates.
  std::vector<Jet> velocity(const Point& x) const;
  /// All n_constraints functions at a point.
  std::vector<double> pressure(const Point& x) const;

private:
  /// Before their values at the nodes are taken away.
  std::vector<Jet> raw_bubbles(const Point& x) const;
  std::vector<double> pressure_monomials(const Point& x) const;

  ElementSizes sizes_;
  std::vector<MultiIndex> nodes_;
  std::vector<MultiIndex> bubbles_;
  /// The raw bubbles' values at the nodes, where they do not vanish.
  struct NodalValue {
    int node, bubble;
    double value;
  };
  std::vector<NodalValue> bubbles_at_nodes_;
  std::vector<MultiIndex> pressure_powers_;
  Table pressure_from_monomials_;
};

/// The velocity functions at some points. Columns are functions.
struct Tabulation {
  Tabulation(const Basis& basis, const std::vector<Point>& points);

  /// A row for each point.
  Table values;
  /// dim rows for each point.
  Table gradients;
};

/// The pressure functions, with a row for each point.
Table tabulate_pressures(const Basis& basis, const std::vector<Point>& points);

/// Tables that are made on first use, since they are dear at high orders and many are never read. The basis must
/// outlive it.
class LazyTabulation {
public:
  LazyTabulation(const Basis& basis, std::vector<Point> points) : basis_(&basis), points_(std::move(points)) {}

  const std::vector<Point>& points() const { return points_; }
  const Tabulation& velocities() const { return velocities_ ? *velocities_ : velocities_.emplace(*basis_, points_); }
  const Table& values() const { return velocities().values; }
  const Table& gradients() const { return velocities().gradients; }
  const Table& pressures() const {
    return pressures_ ? *pressures_ : pressures_.emplace(tabulate_pressures(*basis_, points_));
  }

private:
  const Basis* basis_;
  std::vector<Point> points_;
  mutable std::optional<Tabulation> velocities_;
  mutable std::optional<Table> pressures_;
};

} // namespace emapr
