// momentum = ∫u*, angular_momentum = ∫x × u*. They are M and −M_x of Li and Rui, section 2.3.
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

auto momentum_densities(int dim) {
  return [dim](CellValues& values, int) {
    return [dim, velocities = values.starred(), positions = values.positions()](std::ptrdiff_t q) {
      const Simd* u = velocities + q * dim;
      const Simd* x = positions + q * dim;
      const Simd w = dim == 3 ? u[2] : Simd{};
      const Simd z = dim == 3 ? x[2] : Simd{};
      return std::array{u[0], u[1], w, x[1] * w - z * u[1], z * u[0] - x[0] * w, x[0] * u[1] - x[1] * u[0]};
    };
  };
}

class Momenta final : public Statistic {
public:
  explicit Momenta(const Space& space) : dim_(space.dim()), integrator_(space, space.starred_degree() + 1, dim_ + 1) {}

  void append(const State& state, Row& row) override {
    const Vector sums = integrator_.integrate<6>(state.velocity(), momentum_densities(dim_));
    for (int i = 0; i < 6; ++i)
      if (is_wrench_component(i, dim_))
        row.push_back({column(i), sums[i]});
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    std::array<double, 6> weights;
    for (int i = 0; i < 6; ++i)
      weights[i] = gradient.take(column(i));
    integrator_.add_velocity_gradient(state.velocity(), gradient.sizes[velocity_field], momentum_densities(dim_),
                                      weights, gradient.velocity);
  }

private:
  static std::string column(int i) { return std::string(i < 3 ? "momentum_" : "angular_momentum_") + "xyz"[i % 3]; }

  int dim_;
  Integrator integrator_;
};

} // namespace

std::unique_ptr<Statistic> make_momenta(const StatisticSetup& setup) {
  return std::make_unique<Momenta>(setup.space);
}

} // namespace emapr
