#pragma once

#include <emapr/element/sizes.h>

#include <gtest/gtest.h>

namespace emapr {

/// A test that runs for each dimension and order.
class ForEachElement : public testing::TestWithParam<ElementSizes> {
protected:
  const int dim = GetParam().dim;
  const int order = GetParam().order;
};

inline void PrintTo(const ElementSizes& sizes, std::ostream* out) {
  *out << sizes.dim << "D_k" << sizes.order;
}

inline auto all_elements() {
  return testing::Values(ElementSizes(2, 1), ElementSizes(2, 2), ElementSizes(2, 3), ElementSizes(2, 4),
                         ElementSizes(3, 1), ElementSizes(3, 2), ElementSizes(3, 3));
}

} // namespace emapr

#define FOR_EACH_ELEMENT(Suite) INSTANTIATE_TEST_SUITE_P(, Suite, all_elements(), testing::PrintToStringParamName())
