#include <emapr/solver/direct_preconditioner.h>
#include <emapr/solver/preconditioners.h>

#include <list>

namespace emapr {

namespace {

/// Block Gauss–Seidel: each field's own preconditioner, from the last to the first, so that the flow feels its scalars.
/// The transpose goes the other way.
class FieldByField final : public Preconditioner {
public:
  FieldByField(const BlockOperator& system, MethodChoice& choice) : system_(system) {
    for (const FieldId field : system.layout().fields())
      blocks_.emplace_front(system.setup(), field, choice);
    if (system.setup().action == Action::transposed)
      blocks_.reverse();
  }

  void update() override {
    follow_system();
    for (Block& block : blocks_)
      block.preconditioner->update();
  }

  void apply(const Vector& residual, Vector& correction) override {
    follow_system();
    const SystemLayout& layout = system_.layout();
    FieldSet done;
    for (Block& block : blocks_) {
      layout.get(block.field, residual, rest_);
      for (const FieldId other : done)
        subtract_influence(other, layout.pointers(correction), block.system);
      block.preconditioner->apply(rest_, change_);
      layout.set(block.field, change_, correction);
      done.add(block.field);
    }
  }

  bool is_due() const override {
    return std::any_of(blocks_.begin(), blocks_.end(),
                       [](const Block& block) { return block.preconditioner->is_due(); });
  }

  // The first field's matrices are the dearest, and all are renewed with them.
  void review(int iterations, bool ends_solve) override {
    (system_.setup().action == Action::transposed ? blocks_.front() : blocks_.back())
        .preconditioner->review(iterations, ends_solve);
  }

private:
  struct Block {
    Block(const SystemSetup& setup, FieldId id, MethodChoice& choice)
        : field(id), system(setup, {id}), preconditioner(make_preconditioner(system, choice)) {}

    FieldId field;
    BlockOperator system;
    std::unique_ptr<Preconditioner> preconditioner;
  };

  void follow_system() {
    const std::int64_t now = system_.setup().equations.n_linearizations();
    if (std::exchange(n_linearizations_, now) == now && blocks_.back().system.weights() == system_.weights())
      return;
    for (Block& block : blocks_)
      block.system.update(system_.weights(), system_.nominal_weights());
  }

  /// Takes out of rest_ what a field's correction does to a block's equation.
  void subtract_influence(FieldId field, const FieldPointers& x, const BlockOperator& block) {
    const Equations& equations = system_.setup().equations;
    const Action action = system_.setup().action;
    FieldSet variables{field};
    FieldSet tested = block.layout().fields();
    if (action == Action::transposed)
      std::swap(variables, tested);
    const Derivative derivative(equations, system_.weights(), variables, tested, action);
    if (derivative.is_symmetric_part())
      return;
    std::vector<Simd> in(derivative.n_columns());
    std::vector<Simd> out(derivative.n_rows());
    change_.assign(rest_.size(), 0);
    derivative.prepare(x);
    for (int batch = 0; batch < equations.space().n_batches(); ++batch) {
      equations.field(field).layout.gather(batch, x[field], in.data());
      derivative.apply(batch, in.data(), out.data());
      block.layout().cells().scatter(batch, out.data(), change_);
    }
    block.layout().sum_shared(change_);
    block.layout().constraints().project(change_);
    add_scaled(rest_, -1, change_);
  }

  const BlockOperator& system_;
  std::list<Block> blocks_;
  std::int64_t n_linearizations_ = -1;
  Vector rest_, change_;
};

/// Each field's own factor, until the iterations call for one of them all.
class CoupledDirect final : public Preconditioner {
public:
  CoupledDirect(const BlockOperator& system, MethodChoice& method)
      : system_(system), method_(method), choice_(system.setup().is_far_from_symmetric) {}

  void update() override {
    choice_.note_renewal();
    if (choice_.with_convection()) {
      separate_.reset();
      if (!joint_)
        joint_.emplace(system_, method_.counts(), true);
      joint_->update();
      renewal_ = joint_->renewal();
      made_for_ = system_.linearization();
      return;
    }
    joint_.reset();
    if (!separate_)
      separate_.emplace(system_, method_);
    separate_->update();
  }

  void apply(const Vector& residual, Vector& correction) override {
    if (joint_)
      joint_->apply(residual, correction);
    else
      separate_->apply(residual, correction);
  }

  void review(int iterations, bool ends_solve) override {
    const bool is_stale = made_for_ != system_.linearization();
    choice_.review(iterations, ends_solve, is_stale, renewal_);
    if (joint_ && !is_stale)
      joint_->review(iterations, ends_solve);
  }

  bool is_due() const override { return choice_.is_due() || (joint_ && joint_->is_due()); }

private:
  const BlockOperator& system_;
  MethodChoice& method_;
  FactorChoice choice_;
  /// In iterations. It is a guess, until there has been a joint factor.
  double renewal_ = 80;
  std::int64_t made_for_ = 0;
  std::optional<FieldByField> separate_;
  std::optional<DirectPreconditioner> joint_;
};

} // namespace

std::unique_ptr<Preconditioner> make_preconditioner(const BlockOperator& system, MethodChoice& choice) {
  const bool is_direct = choice.method() == FlowMethod::factor;
  if (system.layout().fields().size() > 1 && is_direct)
    return std::make_unique<CoupledDirect>(system, choice);
  if (system.layout().fields().size() > 1)
    return std::make_unique<FieldByField>(system, choice);
  if (is_direct)
    return std::make_unique<DirectPreconditioner>(system, choice.counts(), system.setup().is_far_from_symmetric);
  if (choice.method() == FlowMethod::star_cycle)
    return make_star_cycle(system, choice);
  return (system.layout().has_pressure() ? make_block_cycle : make_scalar_multigrid)(system);
}

} // namespace emapr
