// For each scalar: its total ∫cθ, its variance ∫c(θ − mean)², its fluxes through the boundaries, and its range over the
// nodes. With them comes potential_energy = Σ β∫(θ − θ₀) g·x.

#include <emapr/base/interval.h>
#include <emapr/forms/scalar.h>
#include <emapr/statistics/integrator.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class Scalars final : public Statistic {
  // These two set the integrator to their cells. The first is about a value near the mean, so that the variance loses
  // no digits.

  auto moments(const State& state, std::size_t s, double middle) {
    integrator_.weigh(capacities_[s]);
    return [&at_nodes = state.scalars[s].at_nodes, middle](CellValues& values, int) {
      return [middle, value = values.nodal(at_nodes, 1)](std::ptrdiff_t q) {
        return std::array{Simd{} + 1, value[q] - middle, (value[q] - middle) * (value[q] - middle)};
      };
    };
  }

  auto potential(const State& state, std::size_t s) {
    integrator_.weigh(space_.fluid());
    return [this, &state, s](CellValues& values, int) {
      return [this, s, value = values.nodal(state.scalars[s].at_nodes, 1), x = values.positions()](std::ptrdiff_t q) {
        Simd height{};
        for (int c = 0; c < space_.dim(); ++c)
          height += physics_.gravity[c] * x[q * space_.dim() + c];
        return std::array{physics_.scalars[s].expansion * (value[q] - physics_.scalars[s].reference) * height};
      };
    };
  }

public:
  explicit Scalars(const StatisticSetup& setup)
      : space_(setup.space), physics_(setup.settings.physics), conditions_(setup.boundary.conditions()),
        integrator_(space_, 2 * space_.sizes().order, space_.dim() + 1) {
    for (FieldId field = 1; field <= static_cast<int>(physics_.scalars.size()); ++field)
      capacities_.push_back(capacity_of(media_of(setup.settings, space_, field)));
  }

  void append(const State& state, Row& row) override {
    for (std::size_t s = 0; s < state.scalars.size(); ++s) {
      const ScalarState& scalar = state.scalars[s];
      const bool is_temperature = physics_.scalars[s].is_temperature();
      const Interval range = range_of(scalar.at_nodes, capacities_[s]);
      const double middle = (range.lower + range.upper) / 2;
      const Vector sums = integrator_.integrate<3>({}, moments(state, s, middle));
      row.push_back({total_column(s), sums[1] + middle * sums[0]});
      row.push_back({scalar.name + "_variance", std::max(0.0, sums[2] - sums[1] * sums[1] / sums[0])});
      if (s == 0 && (is_temperature || norm(physics_.gravity) > 0))
        row.push_back({"potential_energy", potential_energy(state)});
      for (std::size_t b = 0; b < conditions_.size(); ++b)
        if (const BoundaryLabel& label = space_.mesh().boundaries[b];
            conditions_[b].scalars[s].is_set() || (is_temperature && label.faces.between))
          row.push_back({flux_column(s, b), b < scalar.fluxes.size() ? std::optional(scalar.fluxes[b]) : std::nullopt});
      row.push_back({scalar.name + "_min", range.lower});
      row.push_back({scalar.name + "_max", range.upper});
    }
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    const double of_energy = gradient.take("potential_energy");
    for (std::size_t s = 0; s < state.scalars.size(); ++s) {
      ScalarState& scalar = state.scalars[s];
      Vector& slopes = gradient.scalars[s].at_nodes;
      const Interval range = range_of(scalar.at_nodes, capacities_[s]);
      const auto integrand = moments(state, s, (range.lower + range.upper) / 2);
      const Vector sums = integrator_.integrate<3>({}, integrand);
      const double of_variance = gradient.take(scalar.name + "_variance");
      integrator_.add_nodal_gradient<3>(
          scalar.at_nodes, gradient.sizes[s + 1], integrand,
          {0, gradient.take(total_column(s)) - 2 * of_variance * sums[1] / sums[0], of_variance}, slopes);
      if (physics_.is_buoyant(physics_.scalars[s]))
        integrator_.add_nodal_gradient<1>(scalar.at_nodes, gradient.sizes[s + 1], potential(state, s), {of_energy},
                                          slopes);
      for (std::size_t b = 0; b < conditions_.size(); ++b)
        gradient.scalars[s].fluxes[b] += gradient.take(flux_column(s, b));
      add_at_value(scalar.at_nodes, range.lower, gradient.take(scalar.name + "_min"), slopes);
      add_at_value(scalar.at_nodes, range.upper, gradient.take(scalar.name + "_max"), slopes);
    }
  }

private:
  std::string total_column(std::size_t s) const {
    return physics_.scalars[s].is_temperature() ? "heat" : physics_.scalars[s].name + "_total";
  }
  std::string flux_column(std::size_t s, std::size_t b) const {
    return physics_.scalars[s].content_name() + "_flux_" + space_.mesh().boundaries[b].name_or_id();
  }

  /// Shares a weight among the nodes that have a value.
  void add_at_value(const Vector& at_nodes, double value, double weight, Vector& slopes) const {
    const double count =
        mpi::sum(static_cast<double>(std::count(at_nodes.begin(), at_nodes.end(), value)), space_.comm());
    for (std::size_t i = 0; i < at_nodes.size(); ++i)
      slopes[i] += at_nodes[i] == value ? weight / count : 0;
  }

  Interval range_of(const Vector& at_nodes, const std::vector<Simd>& capacity) const {
    const std::size_t n = space_.sizes().n_nodes;
    Interval range;
    for (int cell = 0; cell < space_.n_cells(); ++cell)
      for (std::size_t node = 0; node < n && capacity[cell / simd_width][cell % simd_width] > 0; ++node)
        range.include(at_nodes[cell * n + node]);
    return range.on_all_ranks(space_.comm());
  }

  double potential_energy(const State& state) {
    double energy = 0;
    for (std::size_t s = 0; s < state.scalars.size(); ++s)
      if (physics_.is_buoyant(physics_.scalars[s]))
        energy += integrator_.integrate<1>({}, potential(state, s))[0];
    return energy;
  }

  const Space& space_;
  const PhysicalProperties& physics_;
  const std::vector<BoundaryCondition>& conditions_;
  std::vector<std::vector<Simd>> capacities_;
  Integrator integrator_;
};

} // namespace

std::unique_ptr<Statistic> make_scalars(const StatisticSetup& setup) {
  return setup.settings.physics.scalars.empty() ? nullptr : std::make_unique<Scalars>(setup);
}

} // namespace emapr
