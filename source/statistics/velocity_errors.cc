// ‖uₑ − u‖, ‖uₑ − Πu‖ and ‖∇(uₑ − u)‖
#include <emapr/space/given_field.h>
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

Simd squared_distance(const Simd* a, const Simd* b, int n) {
  Simd sum{};
  for (int i = 0; i < n; ++i)
    sum += (a[i] - b[i]) * (a[i] - b[i]);
  return sum;
}

class VelocityErrors final : public Statistic {
  static constexpr std::array columns{"error_velocity_l2", "error_reconstructed_l2", "error_velocity_h1"};

  auto squared_errors(double t) {
    return [this, t, dim = space_.dim()](CellValues& values, int batch) {
      return [dim, exact = samples(values, batch, t), u = values.velocity(), reconstructed = values.reconstructed(),
              gradient = values.gradient()](std::ptrdiff_t q) {
        const Simd* sample = exact + q * dim * (dim + 1);
        return std::array{squared_distance(sample, u + q * dim, dim),
                          squared_distance(sample, reconstructed + q * dim, dim),
                          squared_distance(sample + dim, gradient + q * dim * dim, dim * dim)};
      };
    };
  }

public:
  explicit VelocityErrors(const StatisticSetup& setup)
      : space_(setup.space), exact_(setup.settings.exact.velocity),
        integrator_(space_, error_degree(space_.sizes().order)) {
    check_finite(exact_, space_.mesh(), {0, setup.settings.time.end});
  }

  void append(const State& state, Row& row) override {
    const Vector squares = integrator_.integrate<3>(state.velocity(), squared_errors(state.time));
    for (std::size_t i = 0; i < columns.size(); ++i)
      row.push_back({columns[i], std::sqrt(squares[i])});
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    const Vector squares = integrator_.integrate<3>(state.velocity(), squared_errors(state.time));
    std::array<double, 3> factors;
    for (std::size_t i = 0; i < columns.size(); ++i)
      factors[i] = slope_of_root(gradient.take(columns[i]), squares[i]);
    integrator_.add_velocity_gradient(state.velocity(), gradient.sizes[velocity_field], squared_errors(state.time),
                                      factors, gradient.velocity);
  }

private:
  /// uₑ, then its gradient, at each point of a batch. They are kept if they do not change.
  const Simd* samples(CellValues& values, int batch, double t) {
    const bool is_steady = !exact_.depends_on_time();
    samples_.resize(is_steady ? space_.n_batches() : 1);
    std::vector<Simd>& result = samples_[is_steady ? batch : 0];
    if (is_steady && !result.empty())
      return result.data();

    const int dim = space_.dim();
    const Simd* positions = values.positions();
    result.resize(std::size_t{1} * values.n_points() * dim * (dim + 1));
    for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
      for (int q = 0, next = 0; q < values.n_points(); ++q) {
        const Point x = point_of(positions, dim, q, lane);
        const Point value = value_of(exact_, dim, x, t);
        const auto gradient = gradient_of(exact_, dim, x, t, space_.geometry(batch).volume[lane]);
        for (int part = 0; part <= dim; ++part)
          for (int c = 0; c < dim; ++c)
            result[next++][lane] = part == 0 ? value[c] : gradient[part - 1][c];
      }
    return result.data();
  }

  const Space& space_;
  const Field& exact_;
  Integrator integrator_;
  std::vector<std::vector<Simd>> samples_;
};

} // namespace

std::unique_ptr<Statistic> make_velocity_errors(const StatisticSetup& setup) {
  return setup.settings.exact.velocity.is_set() ? std::make_unique<VelocityErrors>(setup) : nullptr;
}

} // namespace emapr
