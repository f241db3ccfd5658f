// ‖uₑ − u‖, ‖uₑ − Πu‖ and ‖∇(uₑ − u)‖
#include <emapr/space/field_sampler.h>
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

  /// uₑ and its gradient, at each point of a batch.
  struct Samples {
    std::vector<Simd> values, gradients;
  };

  auto squared_errors(double t) {
    return [this, t, dim = space_.dim()](CellValues& values, int batch) {
      return [dim, exact = &samples(values, batch, t), u = values.velocity(), reconstructed = values.reconstructed(),
              gradient = values.gradient()](std::ptrdiff_t q) {
        const Simd* sample = &exact->values[q * dim];
        return std::array{squared_distance(sample, u + q * dim, dim),
                          squared_distance(sample, reconstructed + q * dim, dim),
                          squared_distance(&exact->gradients[q * dim * dim], gradient + q * dim * dim, dim * dim)};
      };
    };
  }

public:
  explicit VelocityErrors(const StatisticSetup& setup)
      : space_(setup.space), exact_(setup.settings.exact.velocity), sampler_(exact_, space_.dim(), space_.dim()),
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
  /// They are kept if they do not change.
  const Samples& samples(CellValues& values, int batch, double t) {
    const bool is_steady = !exact_.depends_on_time();
    samples_.resize(is_steady ? space_.n_batches() : 1);
    Samples& result = samples_[is_steady ? batch : 0];
    if (is_steady && !result.values.empty())
      return result;

    const int dim = space_.dim();
    const int n = values.n_points();
    const int n_lanes = space_.n_lanes(batch);
    result.values.resize(std::size_t{1} * n * dim);
    const Simd* positions = values.positions();
    sampler_.sample(batch, n_lanes, positions, n, t, result.values.data());
    result.gradients = gradients_of(exact_, dim, positions, n, n_lanes, t, space_.geometry(batch).volume);
    return result;
  }

  const Space& space_;
  const Field& exact_;
  FieldSampler sampler_;
  Integrator integrator_;
  std::vector<Samples> samples_;
};

} // namespace

std::unique_ptr<Statistic> make_velocity_errors(const StatisticSetup& setup) {
  return setup.settings.exact.velocity.is_set() ? std::make_unique<VelocityErrors>(setup) : nullptr;
}

} // namespace emapr
