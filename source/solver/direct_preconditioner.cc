// The augmented Lagrangian, with a sparse factor of its velocity block.
#include <emapr/solver/augmented_lagrangian.h>
#include <emapr/solver/direct_factor.h>
#include <emapr/solver/preconditioner.h>

namespace emapr {
namespace {

class DirectPreconditioner final : public Preconditioner {
public:
  explicit DirectPreconditioner(const BlockSystem& system)
      : system_(system), augmented_(system),
        factor_(system.space(), system.problem().is_far_from_symmetric, [this](bool with_convection) {
          return assemble_velocity_block(system_.problem(),
                                         with_convection ? system_.weights() : system_.weights().symmetric(),
                                         augmented_.penalties());
        }) {}

  void update() override {
    augmented_.update();
    factor_.factor();
  }

  void apply(const Vector& residual, Vector& correction) override {
    augmented_.begin(residual, correction);
    factor_.solve(correction);
    augmented_.finish(residual, correction);
  }

  void review(int iterations, bool ends_solve) override {
    if (system_.weights().convection != 0)
      factor_.review(iterations, ends_solve);
  }

private:
  const BlockSystem& system_;
  AugmentedLagrangian augmented_;
  DirectFactor factor_;
};

} // namespace

std::unique_ptr<Preconditioner> make_direct_preconditioner(const BlockSystem& system) {
  return std::make_unique<DirectPreconditioner>(system);
}
} // namespace emapr
