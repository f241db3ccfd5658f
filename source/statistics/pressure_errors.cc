// ‖P_h pₑ − p‖ and ‖pₑ − p‖² = ‖pₑ − P_h pₑ‖² + ‖P_h pₑ − p‖², in a closed piece each pressure less its mean.

#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/field_sampler.h>
#include <emapr/space/given_field.h>
#include <emapr/space/pressure_space.h>
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class PressureErrors final : public Statistic {
public:
  explicit PressureErrors(const StatisticSetup& setup)
      : space_(setup.space), exact_(setup.settings.exact.pressure, space_.dim(), 1),
        levels_(space_, setup.boundary.closed_pieces()), projection_(space_, error_degree(space_.sizes().order)) {
    check_finite(setup.settings.exact.pressure, space_.mesh(), {setup.settings.time.end});
  }

  PressureNeed pressure_need() const override { return PressureNeed::everywhere; }

  void append(const State& state, Row& row) override {
    const bool exists = state.reaction.extent == PressureNeed::everywhere;
    const std::array<double, 2> squares = exists ? squared_errors(state) : std::array<double, 2>{};
    for (std::size_t i = 0; i < columns.size(); ++i)
      row.push_back({columns[i], exists ? std::optional(std::sqrt(squares[i])) : std::nullopt});
  }

  // The difference has no mean, so neither has its gradient.
  void add_gradient(State& state, StateGradient& gradient) override {
    const std::array<double, 2> squares = squared_errors(state);
    const double factor =
        slope_of_root(gradient.take(columns[0]), squares[0]) + slope_of_root(gradient.take(columns[1]), squares[1]);
    const std::vector<Simd> zero(projection_.rule().size());
    for (int batch = 0; factor != 0 && batch < space_.n_batches(); ++batch)
      add_cell_slopes(
          space_, batch, difference_, std::sqrt(squares[0] / space_.measures().volume),
          [&] { return -factor * squared_distance(batch, zero, difference_); }, gradient.reaction.pressure);
  }

private:
  static constexpr std::array columns{"error_pressure_l2", "error_projected_pressure_l2"};

  /// Leaves P_h pₑ − p in difference_.
  std::array<double, 2> squared_errors(const State& state) {
    difference_.assign(state.reaction.pressure.size(), 0);
    double unresolved = 0;
    agree_on_errors(space_.comm(), [&] { unresolved = project_exact(state.time, difference_); });
    add_scaled(difference_, -1, state.reaction.pressure);
    levels_.subtract(levels_.means(difference_), difference_.data(), space_.sizes().n_pressures);
    const std::vector<Simd> zero(projection_.rule().size());
    double square = 0;
    for (int batch = 0; batch < space_.n_batches(); ++batch)
      square += sum_of_lanes(squared_distance(batch, zero, difference_));
    return {mpi::sum(square + unresolved, space_.comm()), mpi::sum(square, space_.comm())};
  }

  /// Returns this rank's part of ‖pₑ − P_h pₑ‖².
  double project_exact(double t, Vector& pressure) {
    CellValues& values = projection_.values();
    std::vector<Simd> exact(values.n_points());
    double square = 0;
    for (int batch = 0; batch < space_.n_batches(); ++batch) {
      values.reinit(batch);
      exact_.sample(batch, space_.n_lanes(batch), values.positions(), values.n_points(), t, exact.data());
      projection_.add(batch, exact.data(), pressure);
      square += sum_of_lanes(squared_distance(batch, exact, pressure));
    }
    return square;
  }

  Simd squared_distance(int batch, const std::vector<Simd>& function, const Vector& pressure) {
    CellValues& values = projection_.values();
    values.reinit(batch);
    const Simd* p = values.pressure(pressure);
    Simd sum{};
    for (int q = 0; q < values.n_points(); ++q)
      sum += projection_.rule().weights[q] * values.volume_ratio(q) * (function[q] - p[q]) * (function[q] - p[q]);
    return space_.fluid(batch) * space_.geometry(batch).volume * sum;
  }

  const Space& space_;
  FieldSampler exact_;
  PressureLevels levels_;
  PressureProjection projection_;
  Vector difference_;
};

} // namespace

std::unique_ptr<Statistic> make_pressure_errors(const StatisticSetup& setup) {
  return setup.settings.exact.pressure.is_set() ? std::make_unique<PressureErrors>(setup) : nullptr;
}

} // namespace emapr
