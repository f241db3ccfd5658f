// kinetic_energy = ½‖u*‖², which is ½ m(u, u) with α = 0, and discrete_energy = ½ m(u, u).
// They are E and E_d of Li and Rui, section 2.3.
#include <emapr/base/mpi.h>
#include <emapr/forms/formulation.h>
#include <emapr/forms/term_list.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

Discretization without_alpha(Discretization discretization) {
  discretization.alpha = 0;
  return discretization;
}

class Energies final : public Statistic {
public:
  explicit Energies(const StatisticSetup& setup)
      : space_(setup.space), masses_{make_mass(space_, mass_parts(without_alpha(setup.settings.discretization))),
                                     make_mass(space_, mass_parts(setup.settings.discretization))} {}

  void append(const State& state, Row& row) override {
    Vector energies(2);
    CellFields u;
    CellFields functional;
    u.hold({velocity_field});
    for (int batch = 0; batch < space_.n_batches(); ++batch) {
      space_.read(batch, state.velocity(), u.velocity);
      for (std::size_t m = 0; m < masses_.size(); ++m) {
        functional.clear({velocity_field}, space_.sizes());
        masses_[m]->add_derivative(batch, 0.5, u, functional);
        energies[m] += sum_of_lanes(functional.velocity.applied_to(u.velocity, space_.sizes()));
      }
    }
    mpi::sum_each(energies, space_.comm());
    row.push_back({"kinetic_energy", energies[0]});
    row.push_back({"discrete_energy", energies[1]});
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    const std::array weights{gradient.take("kinetic_energy"), gradient.take("discrete_energy")};
    CellFields u;
    CellFields functional;
    u.hold({velocity_field});
    for (std::size_t m = 0; m < masses_.size(); ++m)
      for (int batch = 0; weights[m] != 0 && batch < space_.n_batches(); ++batch) {
        space_.read(batch, state.velocity(), u.velocity);
        functional.clear({velocity_field}, space_.sizes());
        masses_[m]->add_derivative(batch, weights[m], u, functional);
        space_.add_to(batch, functional.velocity, gradient.velocity);
      }
  }

private:
  const Space& space_;
  std::array<std::unique_ptr<Term>, 2> masses_;
};

} // namespace

std::unique_ptr<Statistic> make_energies(const StatisticSetup& setup) {
  return std::make_unique<Energies>(setup);
}

} // namespace emapr
