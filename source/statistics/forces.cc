// force_<boundary>_x… and torque_<boundary>_z…, which come with the pressure.

#include <emapr/input/matching/match_mesh.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class Forces final : public Statistic {
public:
  explicit Forces(const StatisticSetup& setup) : dim_(setup.space.dim()) {
    for (const int wall : force_boundaries(setup.settings, setup.space.mesh().boundaries))
      names_.push_back(setup.space.mesh().boundaries[wall].name_or_id());
  }

  PressureNeed pressure_need() const override { return PressureNeed::watched; }

  void append(const State& state, Row& row) override {
    for (std::size_t i = 0; i < 6 * names_.size(); ++i)
      if (is_wrench_component(static_cast<int>(i % 6), dim_))
        row.push_back({column(i), state.reaction.exists() && !state.reaction.forces.empty()
                                      ? std::optional(state.reaction.forces[i])
                                      : std::nullopt});
  }

  void add_gradient(State& /*state*/, StateGradient& gradient) override {
    for (std::size_t i = 0; i < 6 * names_.size(); ++i)
      gradient.reaction.forces[i] += gradient.take(column(i));
  }

private:
  /// Of an entry of Reaction::forces.
  std::string column(std::size_t i) const {
    return (i % 6 >= 3 ? "torque_" : "force_") + names_[i / 6] + "_" + "xyz"[i % 3];
  }

  int dim_;
  std::vector<std::string> names_;
};

} // namespace

std::unique_ptr<Statistic> make_forces(const StatisticSetup& setup) {
  if (setup.settings.output.forces.empty())
    return nullptr;
  return std::make_unique<Forces>(setup);
}

} // namespace emapr
