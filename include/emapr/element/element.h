#pragma once

#include <emapr/element/basis.h>
#include <emapr/element/shrinking.h>

namespace emapr {

/// All that is known of an element on the reference cell.
struct Element {
  explicit Element(const ElementSizes& element_sizes);

  ElementSizes sizes;
  Basis basis;
  Shrinking shrinking;
  /// See raviart_thomas_remainder. Empty for a split element, whose Π is the identity.
  Table remainder;
  /// The mean of each outer function (column) on each face (row).
  Table face_means;
};

} // namespace emapr
