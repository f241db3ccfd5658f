// gradient_norm = ‖∇u‖, divergence_norm = ‖∇·u*‖, enstrophy = ½‖∇ × u‖²
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

auto squared_derivatives(int dim) {
  return [dim](CellValues& values, int) {
    return [dim, gradients = values.gradient(), divergence = values.starred_divergence()](std::ptrdiff_t q) {
      const Simd* gradient = gradients + q * dim * dim;
      return std::array{sum_of_squares(gradient, dim * dim), divergence[q] * divergence[q],
                        sum_of_squares(curl(gradient, dim).data(), 3)};
    };
  };
}

class GradientNorms final : public Statistic {
public:
  explicit GradientNorms(const Space& space)
      : dim_(space.dim()), integrator_(space, 2 * space.element().basis.degree() - 2, 2) {}

  void append(const State& state, Row& row) override {
    const Vector squares = integrator_.integrate<3>(state.velocity(), squared_derivatives(dim_));
    row.push_back({"gradient_norm", std::sqrt(squares[0])});
    row.push_back({"divergence_norm", std::sqrt(squares[1])});
    row.push_back({"enstrophy", squares[2] / 2});
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    const Vector squares = integrator_.integrate<3>(state.velocity(), squared_derivatives(dim_));
    integrator_.add_velocity_gradient<3>(state.velocity(), gradient.sizes[velocity_field], squared_derivatives(dim_),
                                         {slope_of_root(gradient.take("gradient_norm"), squares[0]),
                                          slope_of_root(gradient.take("divergence_norm"), squares[1]),
                                          gradient.take("enstrophy") / 2},
                                         gradient.velocity);
  }

private:
  int dim_;
  Integrator integrator_;
};

} // namespace

std::unique_ptr<Statistic> make_gradient_norms(const StatisticSetup& setup) {
  return std::make_unique<GradientNorms>(setup.space);
}

} // namespace emapr
