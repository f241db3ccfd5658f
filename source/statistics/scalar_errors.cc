// ‖θₑ − θ‖ for each scalar with an exact solution, over the cells in which it lives.
#include <emapr/space/field_sampler.h>
#include <emapr/space/given_field.h>
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class ScalarErrors final : public Statistic {
  /// It sets the integrator to the scalar's cells.
  auto squared_error(const State& state, std::size_t s) {
    integrator_.weigh(settings_.physics.scalars[s].is_temperature() ? std::vector(space_.n_batches(), Simd{} + 1)
                                                                    : space_.fluid());
    return [this, &state, s](CellValues& values, int batch) {
      exact_.resize(values.n_points());
      samplers_[s].sample(batch, space_.n_lanes(batch), values.positions(), values.n_points(), state.time,
                          exact_.data());
      return [this, value = values.nodal(state.scalars[s].at_nodes, 1)](int q) {
        return std::array{(value[q] - exact_[q]) * (value[q] - exact_[q])};
      };
    };
  }

public:
  explicit ScalarErrors(const StatisticSetup& setup)
      : settings_(setup.settings), space_(setup.space), integrator_(space_, error_degree(space_.sizes().order)) {
    for (const Field& exact : settings_.exact.scalars) {
      check_finite(exact, space_.mesh(), {0, settings_.time.end});
      samplers_.emplace_back(exact, space_.dim(), 1);
    }
  }

  void append(const State& state, Row& row) override {
    for (std::size_t s = 0; s < state.scalars.size(); ++s)
      if (settings_.exact.scalars[s].is_set())
        row.push_back({column(state, s), std::sqrt(integrator_.integrate<1>({}, squared_error(state, s))[0])});
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    for (std::size_t s = 0; s < state.scalars.size(); ++s)
      if (const double weight = gradient.take(column(state, s)); weight != 0) {
        const auto integrand = squared_error(state, s);
        integrator_.add_nodal_gradient<1>(state.scalars[s].at_nodes, gradient.sizes[s + 1], integrand,
                                          {slope_of_root(weight, integrator_.integrate<1>({}, integrand)[0])},
                                          gradient.scalars[s].at_nodes);
      }
  }

private:
  static std::string column(const State& state, std::size_t s) { return "error_" + state.scalars[s].name + "_l2"; }

  const Case& settings_;
  const Space& space_;
  Integrator integrator_;
  std::vector<FieldSampler> samplers_;
  /// At the points of the present batch.
  std::vector<Simd> exact_;
};

} // namespace

std::unique_ptr<Statistic> make_scalar_errors(const StatisticSetup& setup) {
  const std::vector<Field>& exact = setup.settings.exact.scalars;
  if (std::none_of(exact.begin(), exact.end(), std::mem_fn(&Field::is_set)))
    return nullptr;
  return std::make_unique<ScalarErrors>(setup);
}

} // namespace emapr
