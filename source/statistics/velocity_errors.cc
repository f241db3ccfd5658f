// ‖uₑ − u‖, ‖uₑ − Πu‖ and ‖∇(uₑ − u)‖
#include <emapr/space/given_field.h>
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class VelocityErrors final : public Statistic {
public:
  explicit VelocityErrors(const StatisticSetup& setup)
      : space_(setup.space), exact_(setup.settings.exact.velocity),
        integrator_(space_, error_degree(space_.sizes().order)) {
    check_finite(exact_, space_.mesh(), {0, setup.settings.time.end});
  }

  void append(const FlowState& state, Row& row) override {
    const int dim = space_.dim();
    const Vector squares = integrator_.integrate<3>(state.velocity, [&](CellValues& values, int batch) {
      return [&, batch, x = values.positions(), u = values.velocity(), reconstructed = values.reconstructed(),
              gradient = values.gradient()](int q) {
        std::array<Simd, 3> errors{};
        for (int lane = 0; lane < space_.n_lanes(batch); ++lane) {
          const auto add = [&](int column, const Point& error) { errors[column][lane] += dot(error, error); };
          const Point position = point_of(x, dim, q, lane);
          const Point value = value_of(exact_, dim, position, state.time);
          add(0, value - point_of(u, dim, q, lane));
          add(1, value - point_of(reconstructed, dim, q, lane));
          const auto slopes = gradient_of(exact_, dim, position, state.time, space_.geometry(batch).volume[lane]);
          for (int e = 0; e < dim; ++e)
            add(2, slopes[e] - point_of(gradient, dim, q * dim + e, lane));
        }
        return errors;
      };
    });
    row.push_back({"error_velocity_l2", std::sqrt(squares[0])});
    row.push_back({"error_reconstructed_l2", std::sqrt(squares[1])});
    row.push_back({"error_velocity_h1", std::sqrt(squares[2])});
  }

private:
  const Space& space_;
  const Field& exact_;
  Integrator integrator_;
};

} // namespace

std::unique_ptr<Statistic> make_velocity_errors(const StatisticSetup& setup) {
  return setup.settings.exact.velocity.is_set() ? std::make_unique<VelocityErrors>(setup) : nullptr;
}

} // namespace emapr
