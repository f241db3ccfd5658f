#pragma once

#include <emapr/element/element.h>
#include <emapr/element/quadrature.h>
#include <emapr/space/cell_field.h>
#include <emapr/space/geometry.h>

namespace emapr {

/// The degree of the rules on curved cells.
constexpr int curved_degree(int order) {
  return 3 * order + 2;
}

/// Fields at the points of a rule in each cell of a batch, straight or curved, and integrals against the test
/// functions. Values are arrays of [point][component], and gradients of [point][e][component].
class CellPoints {
public:
  /// The map from the reference cell, at one point.
  struct Map {
    SimdMatrix jacobian, inverse;
    /// ρ = det J / det J₀: see CurvedBatch.
    Simd volume_ratio;
  };

  CellPoints(const Element& element, Quadrature rule);

  int size() const { return rule_.size(); }
  const Tabulation& tabulation() const { return at_.velocities(); }
  /// Moves on to a batch. It knows the last curved one by its address, so that must still exist.
  void reinit(const BatchGeometry& geometry);
  const Map& map(std::ptrdiff_t point) const { return maps_[batch_ != nullptr ? point : 0]; }
  /// The point's share of the cell's volume.
  const Simd& weight(std::ptrdiff_t point) const { return weights_[point]; }

  /// Writes a part of u at all points of the present batch.
  void values(Part part, const CellField& u, Simd* result) const;
  /// The same for its gradient. Not of Πu.
  void gradients(Part part, const CellField& u, Simd* result) const;
  /// functional(v) += factor ∫ integrand · that part of v. The integrand is used up.
  void test_values(Part part, double factor, Simd* integrand, CellField& functional) const;
  /// The same with the gradient of that part. Not of Πv.
  void test_gradients(Part part, double factor, Simd* integrand, CellField& functional) const;

  /// The same for a scalar of P_k, from and to its values at the nodes.
  void scalar_values(const Simd* nodal, bool gradients, Simd* result) const;
  void test_scalar(bool gradients, double factor, Simd* integrand, Simd* functional) const;

private:
  template <int dim>
  void find_maps(const BatchGeometry& geometry);

  ElementSizes sizes_;
  Quadrature rule_;
  LazyTabulation at_;
  const CurvedBatch* batch_ = nullptr;
  /// A straight batch has only the first.
  std::vector<Map> maps_;
  std::vector<Simd> weights_;
  /// Of the details of the maps.
  std::vector<Simd> slopes_;
};

/// For a product of two velocities. A straight cell in a curved batch must come out as in any other, so the rule is
/// exact for two bubbles.
inline Quadrature rule_for_two(const Element& element) {
  return element.basis.quadrature(std::max(curved_degree(element.sizes.order), 2 * element.basis.degree()));
}

} // namespace emapr
