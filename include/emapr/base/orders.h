#pragma once

#include <algorithm>

namespace emapr::limits {

/// The highest order of the velocity, and the highest that every formulation has.
constexpr int order(int dim) {
  return dim == 2 ? 8 : 6;
}
constexpr int low_order(int dim) {
  return dim == 2 ? 4 : 3;
}
/// The highest degree of maps that stand for the geometry.
constexpr int wall_degree = 8;

/// The highest degree of the cells' maps, for an element of an order above 1.
constexpr int shape_degree(int dim, int element_order) {
  return element_order > low_order(dim) ? std::min(element_order, order(dim)) : 2;
}

} // namespace emapr::limits
