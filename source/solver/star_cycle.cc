// Two levels that see convection, rotation and stretched cells, after Farrell, Mitchell and Wechsung.
//
// Both are parts of the augmented Lagrangian's matrix, A + γ Bᵀ W⁻¹ B. The coarse level is the element of order 1,
// which is factored: it gives the pressure, and makes the divergence exact. The smoother solves in the star of each
// vertex. The penalty keeps those corrections free of divergence, so they need no pressure. A scalar has the same
// cycle, without a penalty.
#include <emapr/algebra/factor_choice.h>
#include <emapr/algebra/gmres.h>
#include <emapr/algebra/star_smoother.h>
#include <emapr/solver/augmented_lagrangian.h>
#include <emapr/solver/coarse_level.h>
#include <emapr/solver/hard_stars.h>
#include <emapr/solver/preconditioners.h>

namespace emapr {
namespace {

class StarCycle final : public Preconditioner {
public:
  StarCycle(const BlockOperator& system, MethodChoice& choice)
      : system_(system), layout_(system.layout()), counts_(choice.counts()), augmented_(system),
        members_(star_members(system.space(), layout_.cells())), hard_(system, members_, choice),
        stars_(layout_.cells(), layout_.constraints(), members_) {
    hard_.choose();
    divide_unknowns();
  }

  void update() override {

    augmented_.update();
    set_matrices();
    if (hard_.choose()) {
      divide_unknowns();
      set_matrices();
    }
    coarse_->factor(system_.is_symmetric() ? Symmetry::positive_definite : Symmetry::general);
    made_for_ = system_.linearization();
    ageing_.note_renewal();
    has_stalled_ = false;
  }

  void apply(const Vector& residual, Vector& correction) override {
    correction.assign(residual.size(), 0);
    rest_ = residual;
    layout_.clear_ghosts(rest_);
    stars_.start(rest_);
    stars_.sweep(StarSmoother::Direction::forward, correction);
    correct_on_coarse_level(residual, correction);
    stars_.sweep(StarSmoother::Direction::backward, correction);
    layout_.constraints().project(correction);
  }

  bool is_due() const override {
    return ageing_.is_due() || has_stalled_ ||
           (made_for_ == BlockOperator::no_linearization && !system_.is_symmetric());
  }

  int patience() const override { return is_stale() ? ageing_.patience(renewal()) : Preconditioner::patience(); }

  void review(int iterations, bool ends_solve) override {
    ageing_.review(iterations, ends_solve, is_stale(), renewal());
    if (ends_solve || is_stale() || iterations < Gmres::cycle_length)
      return;
    hard_.tighten();
    has_stalled_ = hard_.choose();
    if (has_stalled_)
      divide_unknowns();
  }

private:
  bool is_stale() const { return made_for_ != system_.linearization(); }
  double renewal() const {
    return star_cycle_work(counts_, layout_.cells().unknowns_per_cell(), coarse_->size()).renewal_in_iterations();
  }

  void divide_unknowns() {
    coarse_.emplace(system_.space(), layout_, hard_.unknowns());
    stars_.leave_out(hard_.centres());
  }

  void set_matrices() {
    coarse_->begin_matrix();
    stars_.begin_matrix(system_.diagonal());
    Table penalized;
    system_.for_each_cell_matrix([&](int cell, const Table& matrix) {
      hard_.measure(cell, matrix);
      penalized = matrix;
      augmented_.add_penalty(cell, penalized);
      stars_.add_cell(cell, matrix, penalized);
      coarse_->add_cell(cell, penalized);
    });
    stars_.finish_matrix();
  }

  void correct_on_coarse_level(const Vector& residual, Vector& correction) {
    const Incompressibility& incompressibility = system_.incompressibility();
    stars_.find_residual(rest_);
    if (layout_.has_pressure()) {
      double* divergence = layout_.pressure(rest_);
      incompressibility.free_rows().multiply(correction.data(), divergence);
      for (int cell = 0; cell < layout_.cells().n_cells(); ++cell)
        divergence[cell] = layout_.pressure(residual)[cell] - divergence[cell];
      incompressibility.remove_mean_divergence(divergence);
    }
    change_ = rest_;
    augmented_.begin(change_);
    coarse_->solve(change_);
    augmented_.finish(rest_, change_);
    add_scaled(correction, 1, change_);
    stars_.follow_solution(change_);
    if (layout_.has_pressure()) {
      std::fill(rest_.begin(), rest_.end(), 0);
      incompressibility.free_rows().add_transposed(-1, layout_.pressure(change_), rest_.data());
      stars_.follow_right_side(rest_);
    }
  }

  const BlockOperator& system_;
  const SystemLayout& layout_;
  const MeshCounts& counts_;
  AugmentedLagrangian augmented_;
  StarMembers members_;
  HardStars hard_;
  StarSmoother stars_;
  std::optional<CoarseLevel> coarse_;
  FactorChoice ageing_{true};
  /// See BlockOperator::linearization.
  std::int64_t made_for_ = 0;
  /// Whether a cycle of GMRES with fresh matrices has not been enough, and the coarse level has grown for that.
  bool has_stalled_ = false;
  Vector rest_, change_;
};

} // namespace

std::unique_ptr<Preconditioner> make_star_cycle(const BlockOperator& system, MethodChoice& choice) {
  return std::make_unique<StarCycle>(system, choice);
}

} // namespace emapr
