#pragma once

#include <emapr/base/vector.h>

namespace emapr {

/// A few entries of a vector. Those of one unknown add up.
struct SparseVector {
  std::vector<int> unknowns;
  std::vector<double> values;

  /// Appends an entry, unless it is zero.
  void add(int unknown, double value);
  /// The inner product with a whole vector.
  double dot(const double* vector) const;
  double dot(const Vector& vector) const { return dot(vector.data()); }
  /// vector += factor · this
  void add_to(Vector& vector, double factor) const;
};

} // namespace emapr
