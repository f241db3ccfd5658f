// flux_<boundary> = ∫u·n, outward, for each boundary that fluid may cross.
#include <emapr/base/mpi.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class BoundaryFluxes final : public Statistic {
public:
  explicit BoundaryFluxes(const StatisticSetup& setup) : mesh_(setup.space.mesh()), boundary_(setup.boundary) {}

  void append(const State& state, Row& row) override {
    Vector fluxes(mesh_.boundaries.size());
    for (const BoundaryFace& face : boundary_.faces())
      fluxes[face.boundary] += face.flux.dot(state.velocity());
    mpi::sum_each(fluxes, mesh_.comm);
    for (std::size_t b = 0; b < fluxes.size(); ++b)
      if (may_be_crossed(b))
        row.push_back({column(b), fluxes[b]});
  }

  void add_gradient(State& /*state*/, StateGradient& gradient) override {
    Vector weights(mesh_.boundaries.size());
    for (std::size_t b = 0; b < weights.size(); ++b)
      weights[b] = may_be_crossed(b) ? gradient.take(column(b)) : 0;
    for (const BoundaryFace& face : boundary_.faces())
      face.flux.add_to(gradient.velocity, weights[face.boundary]);
  }

private:
  bool may_be_crossed(std::size_t b) const {
    return boundary_.conditions()[b].fixes() == Fixes::velocity || boundary_.conditions()[b].is_open();
  }
  std::string column(std::size_t b) const { return "flux_" + mesh_.boundaries[b].name_or_id(); }

  const Mesh& mesh_;
  const BoundaryConditions& boundary_;
};

} // namespace

std::unique_ptr<Statistic> make_boundary_fluxes(const StatisticSetup& setup) {
  return std::make_unique<BoundaryFluxes>(setup);
}

} // namespace emapr
