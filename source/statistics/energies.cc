// kinetic_energy = ½‖u*‖², which is ½ m(u, u) with α = 0, and discrete_energy = ½ m(u, u).
#include <emapr/base/mpi.h>
#include <emapr/forms/formulation.h>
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
      : space_(setup.space), masses_{make_mass(space_, without_alpha(setup.settings.discretization)),
                                     make_mass(space_, setup.settings.discretization)} {}

  void append(const FlowState& state, Row& row) override {
    Vector energies(2);
    CellField u;
    CellField functional;
    for (int batch = 0; batch < space_.n_batches(); ++batch) {
      space_.read(batch, state.velocity, u);
      for (std::size_t m = 0; m < masses_.size(); ++m) {
        functional.clear(space_.sizes());
        masses_[m]->add(space_.geometry(batch), 0.5, u, functional);
        energies[m] += sum_of_lanes(functional.applied_to(u, space_.sizes()));
      }
    }
    mpi::sum_each(energies, space_.comm());
    row.push_back({"kinetic_energy", energies[0]});
    row.push_back({"discrete_energy", energies[1]});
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
