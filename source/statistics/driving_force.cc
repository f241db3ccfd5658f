// driving_force_x…: the uniform force per unit mass that holds the mean velocity.
#include <emapr/statistics/statistic.h>

namespace emapr {
namespace {

class DrivingForce final : public Statistic {
public:
  explicit DrivingForce(int dim) : dim_(dim) {}

  void append(const State& state, Row& row) override {
    for (int c = 0; c < dim_; ++c)
      row.push_back({column(c), state.step > 0 ? std::optional(state.driving_force[c]) : std::nullopt});
  }

  void add_gradient(State& /*state*/, StateGradient& gradient) override {
    for (int c = 0; c < dim_; ++c)
      gradient.driving_force[c] += gradient.take(column(c));
  }

private:
  static std::string column(int c) { return std::string("driving_force_") + "xyz"[c]; }

  int dim_;
};

} // namespace

std::unique_ptr<Statistic> make_driving_force(const StatisticSetup& setup) {
  return setup.settings.physics.mean_velocity_size > 0 ? std::make_unique<DrivingForce>(setup.space.dim()) : nullptr;
}

} // namespace emapr
