#pragma once

#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/slopes.h>

#include <numeric>

namespace emapr {

/// The slope of a weight times √square, and 0 where there is none.
inline double slope_of_root(double weight, double square) {
  return square > 0 ? weight / (2 * std::sqrt(square)) : 0;
}

/// Integrates functions of a velocity over the fluid.
class Integrator {
public:
  /// On curved batches the degree is higher by `for_curved`. Where the integrand is no polynomial on straight cells,
  /// leave that 0, or the result would depend on the batches.
  Integrator(const Space& space, int degree, int for_curved = 0) : space_(space), weights_(space.fluid()) {
    for (const int extra : {0, for_curved}) {
      rules_.push_back(space.element().basis.quadrature(degree + extra));
      values_.emplace_back(space, rules_.back().points);
    }
  }

  /// From now on each cell counts with a weight, by batch. Those of weight 0 are left out.
  void weigh(std::vector<Simd> weights) {
    EMAPR_ASSERT(static_cast<int>(weights.size()) == space_.n_batches());
    weights_ = std::move(weights);
  }

  /// Collective. For each batch, `integrand(values, batch)` returns a function that gives n numbers at the point of an
  /// index. If it reads no velocity, that may be empty. Returns the n integrals on every rank.
  template <std::size_t n, typename Integrand>
  Vector integrate(const Vector& velocity, const Integrand& integrand) {
    std::array<Simd, n> totals{};
    for_each_batch(velocity, [&](CellValues& values, int batch) {
      const std::array<Simd, n> sums = on_batch<n>(values, batch, integrand);
      for (std::size_t i = 0; i < n; ++i)
        totals[i] += sums[i];
    });
    Vector result(n);
    std::transform(totals.begin(), totals.end(), result.begin(), sum_of_lanes);
    mpi::sum_each(result, space_.comm());
    return result;
  }

  /// Collective. Adds the gradient by the velocity of those integrals' sum with some factors. The integrand must be of
  /// degree 2 at most, and the velocity about as large as `size`.
  template <std::size_t n, typename Integrand>
  void add_velocity_gradient(const Vector& velocity, double size, const Integrand& integrand,
                             const std::array<double, n>& factors, Vector& gradient) {
    if (factors == std::array<double, n>{})
      return;
    CellField functional;
    for_each_batch(velocity, [&](CellValues& values, int batch) {
      functional.clear(space_.sizes());
      add_slopes(values.field(), space_.sizes(), size, weighted(values, batch, integrand, factors), functional);
      space_.add_to(batch, functional, gradient);
    });
  }

  /// The same by a vector of [cell][node] that the integrand reads.
  template <std::size_t n, typename Integrand>
  void add_nodal_gradient(Vector& at_nodes, double size, const Integrand& integrand,
                          const std::array<double, n>& factors, Vector& gradient) {
    if (factors == std::array<double, n>{})
      return;
    for_each_batch({}, [&](CellValues& values, int batch) {
      add_cell_slopes(space_, batch, at_nodes, size, weighted(values, batch, integrand, factors), gradient);
    });
  }

private:
  std::size_t kind_of(int batch) const { return space_.geometry(batch).curved ? 1 : 0; }

  template <typename Use>
  void for_each_batch(const Vector& velocity, const Use& use) {
    agree_on_errors(space_.comm(), [&] {
      for (int batch = 0; batch < space_.n_batches(); ++batch) {
        if (max_of_lanes(weights_[batch]) == 0)
          continue;
        CellValues& values = values_[kind_of(batch)];
        if (velocity.empty())
          values.reinit(batch);
        else
          values.reinit(batch, velocity);
        use(values, batch);
      }
    });
  }

  template <std::size_t n, typename Integrand>
  std::array<Simd, n> on_batch(CellValues& values, int batch, const Integrand& integrand) const {
    const auto at_point = integrand(values, batch);
    std::array<Simd, n> means{};
    for (int q = 0; q < values.n_points(); ++q) {
      const std::array<Simd, n> terms = at_point(q);
      const Simd weight = rules_[kind_of(batch)].weights[q] * values.volume_ratio(q);
      for (std::size_t i = 0; i < n; ++i)
        means[i] += weight * terms[i];
    }
    for (Simd& mean : means)
      mean = weights_[batch] > 0 ? weights_[batch] * space_.geometry(batch).volume * mean : Simd{};
    return means;
  }

  template <std::size_t n, typename Integrand>
  auto weighted(CellValues& values, int batch, const Integrand& integrand, const std::array<double, n>& factors) const {
    return [&, batch] {
      const std::array<Simd, n> sums = on_batch<n>(values, batch, integrand);
      return std::inner_product(factors.begin(), factors.end(), sums.begin(), Simd{});
    };
  }

  const Space& space_;
  std::vector<Simd> weights_;
  /// For straight batches, and for curved ones.
  std::vector<Quadrature> rules_;
  std::vector<CellValues> values_;
};

} // namespace emapr
