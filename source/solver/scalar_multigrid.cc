#include <emapr/algebra/amg.h>
#include <emapr/solver/mesh_counts.h>
#include <emapr/solver/preconditioners.h>

namespace emapr {

namespace {

/// The diagonal where the mass dominates, and AMG on the symmetric part where diffusion does.
class ScalarMultigrid final : public Preconditioner {
public:
  explicit ScalarMultigrid(const BlockOperator& system) : system_(system), layout_(system.layout()) {}

  void update() override {
    cycle_.reset();
    if (diffusion_number(system_.space(), system_.coefficients(*layout_.fields().begin())) <= 3)
      return;
    const IndexList indices = indices_of(layout_.cells());
    cycle_.emplace(DistributedMatrix({system_.matrix(false), indices, indices}, system_.comm()));
  }

  void apply(const Vector& residual, Vector& correction) override {
    correction.assign(residual.size(), 0);
    if (cycle_) {
      cycle_->apply(residual.data(), correction.data());
      layout_.sum_shared(correction);
      return layout_.constraints().project(correction);
    }
    for (std::size_t i = 0; i < residual.size(); ++i)
      correction[i] = residual[i] / system_.diagonal()[i];
  }

  void review(int /*iterations*/, bool /*ends_solve*/) override {}

private:
  const BlockOperator& system_;
  const SystemLayout& layout_;
  std::optional<Amg> cycle_;
};

} // namespace

std::unique_ptr<Preconditioner> make_scalar_multigrid(const BlockOperator& system) {
  return std::make_unique<ScalarMultigrid>(system);
}

} // namespace emapr
