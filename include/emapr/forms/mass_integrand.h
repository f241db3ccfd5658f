#pragma once

#include <emapr/forms/cell_term.h>
#include <emapr/forms/formulation.h>

namespace emapr {

/// The integrand of the mass form with these parts.
template <int dim>
struct ReconstructedMassIntegrand {
  template <typename T>
  struct Trial {
    std::array<T, dim> reconstructed, lagrange;
  };
  template <typename T>
  using Test = Trial<T>;
  static constexpr bool is_linear = true;

  template <typename A, typename X>
  Test<X> operator()(const CellSite& /*site*/, const Trial<A>& /*a*/, const Trial<X>& u) const {
    Test<X> v;
    for (int c = 0; c < dim; ++c) {
      v.lagrange[c] = parts.remainder * (u.lagrange[c] - u.reconstructed[c]);
      v.reconstructed[c] = parts.whole * u.reconstructed[c] - v.lagrange[c];
    }
    return v;
  }

  MassParts parts;
};

} // namespace emapr
