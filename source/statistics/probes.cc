// probe_1_u, probe_1_v, probe_1_w, probe_1_p, probe_1_temperature…

#include <emapr/base/text.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/point_sampler.h>
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class Probes final : public Statistic {
public:
  explicit Probes(const StatisticSetup& setup)
      : dim_(setup.space.dim()), n_probes_(setup.settings.output.probes.size()),
        sampler_(setup.space, setup.settings.output.probes) {
    const std::vector<Point>& points = setup.settings.output.probes;
    for (std::size_t p = 0; p < points.size(); ++p)
      if (!sampler_.is_inside(p)) {
        const Bounds box = bounds(setup.space.mesh());
        setup.settings.origins.at("output/probes")
            .refuse(format("probe %zu at %s is outside the mesh, which lies between %s and %s. Move it into the fluid.",
                           p + 1, to_string(points[p], dim_).c_str(), to_string(box.lower, dim_).c_str(),
                           to_string(box.upper, dim_).c_str()));
      }
  }

  PressureNeed pressure_need() const override { return PressureNeed::watched; }
  std::vector<int> watched_cells() const override { return sampler_.cells(); }

  void append(const State& state, Row& row) override {
    const Vector velocity = sampler_.velocity(state.velocity());
    const Vector pressure = state.reaction.exists() ? sampler_.pressure(state.reaction.pressure) : Vector();
    FieldVectors scalars;
    for (const ScalarState& scalar : state.scalars)
      scalars.push_back(sampler_.nodal(scalar.at_nodes, 1));
    for (std::size_t p = 0; p < velocity.size() / dim_; ++p) {
      const std::string prefix = prefix_of(p);
      for (int c = 0; c < dim_; ++c)
        row.push_back({prefix + "uvw"[c], velocity[p * dim_ + c]});
      const bool is_in_solid = sampler_.is_in_solid(p);
      row.push_back({prefix + "p", pressure.empty() || is_in_solid ? std::nullopt : std::optional(pressure[p])});
      for (std::size_t s = 0; s < scalars.size(); ++s)
        row.push_back({prefix + state.scalars[s].name, is_in_solid && state.scalars[s].name != "temperature"
                                                           ? std::nullopt
                                                           : std::optional(scalars[s][p])});
    }
  }

  void add_gradient(State& state, StateGradient& gradient) override {
    const auto take_all = [&](const std::vector<std::string>& names) {
      Vector weights;
      for (std::size_t p = 0; p < n_probes_; ++p)
        for (const std::string& name : names)
          weights.push_back(gradient.take(prefix_of(p) + name));
      return weights;
    };
    std::vector<std::string> components{"u", "v", "w"};
    components.resize(dim_);
    sampler_.add_velocity_tests(take_all(components), gradient.velocity);
    sampler_.add_pressure_tests(take_all({"p"}), gradient.reaction.pressure);
    for (std::size_t s = 0; s < state.scalars.size(); ++s)
      sampler_.add_nodal_tests(take_all({state.scalars[s].name}), gradient.scalars[s].at_nodes);
  }

private:
  static std::string prefix_of(std::size_t p) { return "probe_" + std::to_string(p + 1) + "_"; }

  int dim_;
  std::size_t n_probes_;
  PointSampler sampler_;
};

} // namespace

std::unique_ptr<Statistic> make_probes(const StatisticSetup& setup) {
  if (setup.settings.output.probes.empty())
    return nullptr;
  return std::make_unique<Probes>(setup);
}

} // namespace emapr
