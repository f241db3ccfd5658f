// ‖P_h pₑ − p‖ and ‖pₑ − p‖² = ‖pₑ − P_h pₑ‖² + ‖P_h pₑ − p‖², in a closed domain each pressure less its mean.
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/space/given_field.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class PressureErrors final : public Statistic {
public:
  explicit PressureErrors(const StatisticSetup& setup)
      : space_(setup.space), is_closed_(setup.boundary.is_closed()), exact_(setup.settings.exact.pressure),
        rule_(space_.element().basis.quadrature(error_degree(space_.sizes().order))),
        basis_(Tabulation(space_.element().basis, rule_.points).pressures) {
    check_finite(exact_, space_.mesh(), {setup.settings.time.end});
  }

  PressureNeed pressure_need() const override { return PressureNeed::everywhere; }

  void append(const FlowState& state, Row& row) override {
    std::optional<double> whole;
    std::optional<double> projected;
    if (state.reaction.extent == PressureNeed::everywhere) {
      Vector difference = state.reaction.pressure;
      double unresolved = 0;
      agree_on_errors(space_.comm(), [&] { unresolved = subtract_projection(state.time, difference); });
      projected = norm_less_mean(difference);
      whole = std::sqrt(*projected * *projected + mpi::sum(unresolved, space_.comm()));
    }
    row.push_back({"error_pressure_l2", whole});
    row.push_back({"error_projected_pressure_l2", projected});
  }

private:
  /// Returns this rank's part of ‖pₑ − P_h pₑ‖². The basis is orthonormal in the mean.
  double subtract_projection(double t, Vector& pressure) const {
    const Mesh& mesh = space_.mesh();
    const int n = space_.sizes().n_pressures;
    Vector rest(rule_.size());
    double square = 0;
    for (int cell = 0; cell < space_.n_cells(); ++cell) {
      for (int q = 0; q < rule_.size(); ++q)
        rest[q] = value_of(exact_, mesh.dim, map_to_cell(mesh, mesh.cells[cell], rule_.points[q]), t)[0];
      for (int i = 0; i < n; ++i) {
        double coefficient = 0;
        for (int q = 0; q < rule_.size(); ++q)
          coefficient += rule_.weights[q] * basis_(q, i) * rest[q];
        for (int q = 0; q < rule_.size(); ++q)
          rest[q] -= coefficient * basis_(q, i);
        pressure[std::size_t{1} * cell * n + i] -= coefficient;
      }
      for (int q = 0; q < rule_.size(); ++q)
        square += space_.volume(cell) * rule_.weights[q] * rest[q] * rest[q];
    }
    return square;
  }

  double norm_less_mean(Vector& pressure) const {
    const std::size_t n = space_.sizes().n_pressures;
    double integral = 0;
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      integral += space_.volume(cell) * pressure[cell * n];
    const double mean = is_closed_ ? mpi::sum(integral, space_.comm()) / space_.measures().volume : 0;
    double square = 0;
    for (int cell = 0; cell < space_.n_cells(); ++cell) {
      pressure[cell * n] -= mean;
      square += space_.volume(cell) * local_dot(&pressure[cell * n], &pressure[cell * n], n);
    }
    return std::sqrt(mpi::sum(square, space_.comm()));
  }

  const Space& space_;
  bool is_closed_;
  const Field& exact_;
  Quadrature rule_;
  Table basis_;
};

} // namespace

std::unique_ptr<Statistic> make_pressure_errors(const StatisticSetup& setup) {
  return setup.settings.exact.pressure.is_set() ? std::make_unique<PressureErrors>(setup) : nullptr;
}

} // namespace emapr
