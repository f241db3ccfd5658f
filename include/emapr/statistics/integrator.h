#pragma once

#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/cell_values.h>

namespace emapr {

/// Integrates functions of a velocity over the whole domain.
class Integrator {
public:
  Integrator(const Space& space, int degree)
      : space_(space), rule_(space.element().basis.quadrature(degree)), values_(space, rule_.points) {}

  /// For each batch, `integrand(values, batch)` returns a function that gives n numbers at the point of an index.
  template <std::size_t n, typename Integrand>
  Vector integrate(const Vector& velocity, const Integrand& integrand) {
    std::array<Simd, n> totals{};
    agree_on_errors(space_.comm(), [&] {
      for (int batch = 0; batch < space_.n_batches(); ++batch) {
        values_.reinit(batch, velocity);
        const auto at_point = integrand(values_, batch);
        std::array<Simd, n> means{};
        for (int q = 0; q < rule_.size(); ++q) {
          const std::array<Simd, n> terms = at_point(q);
          for (std::size_t i = 0; i < n; ++i)
            means[i] += rule_.weights[q] * terms[i];
        }
        for (std::size_t i = 0; i < n; ++i)
          totals[i] += space_.geometry(batch).volume * means[i];
      }
    });
    Vector result(n);
    std::transform(totals.begin(), totals.end(), result.begin(), sum_of_lanes);
    mpi::sum_each(result, space_.comm());
    return result;
  }

private:
  const Space& space_;
  Quadrature rule_;
  CellValues values_;
};

} // namespace emapr
