#include <emapr/algebra/assembly.h>
#include <emapr/solver/block_operator.h>

namespace emapr {

namespace {

FieldWeights symmetric_weights(FieldWeights weights) {
  for (Weights& of_field : weights)
    of_field = of_field.symmetric();
  return weights;
}

} // namespace

BlockOperator::BlockOperator(const SystemSetup& setup, FieldSet fields)
    : setup_(setup), layout_(setup.equations, fields), in_(layout_.cells().unknowns_per_cell()), out_(in_) {}

AssembledOperator& BlockOperator::assembled() const {
  if (!assembled_)
    assembled_.emplace(setup_.equations, layout_, setup_.incompressibility);
  return *assembled_;
}

bool BlockOperator::update(const FieldWeights& weights, const FieldWeights& nominal) {
  const FieldSet fields = layout_.fields();
  bool has_changed = nominal_.empty();
  FieldWeights last = std::exchange(nominal_, weights);
  for (const FieldId field : fields) {
    nominal_[field].mass = nominal[field].mass;
    nominal_[field].diffusion = nominal[field].diffusion;
    has_changed = has_changed || !(last[field].symmetric() == nominal[field].symmetric());
  }
  weights_ = weights;
  derivative_.emplace(derivative_for(weights));
  if (has_changed) {
    symmetric_part_.emplace(setup_.equations, symmetric_weights(nominal_), fields, fields);
    find_diagonal();
  }
  return has_changed;
}

const Vector& BlockOperator::diagonal_of(Role role) const {
  if (diagonals_.count(role) > 0)
    return diagonals_[role];
  const auto is = [&](Role other) { return role == other ? 1.0 : 0.0; };
  const FieldWeights weights(setup_.equations.n_fields(),
                             {is(Role::mass), is(Role::diffusion), is(Role::transport), is(Role::source)});
  const Derivative derivative(setup_.equations, weights, layout_.fields(), layout_.fields());
  Vector diagonal(layout_.n_unknowns());
  for (int batch = 0; batch < space().n_batches(); ++batch) {
    derivative.cell_diagonals(batch, out_.data());
    layout_.cells().scatter(batch, out_.data(), diagonal);
  }
  layout_.sum_shared(diagonal);
  return diagonals_[role] = std::move(diagonal);
}

void BlockOperator::find_diagonal() {
  diagonal_.assign(layout_.n_unknowns(), 0);
  for (const Role role : {Role::mass, Role::diffusion})
    for (const FieldId field : layout_.fields())
      if (const double weight = nominal_[field].of(role); weight != 0) {
        const Vector& part = diagonal_of(role);
        const int first = layout_.offset(field);
        for (int i = first, end = i + setup_.equations.field(field).layout.numbering().n_local(); i < end; ++i)
          diagonal_[i] += weight * part[i];
      }
  // The bubble of a sealed face has no mass.
  for (int unknown = 0; unknown < layout_.n_unknowns(); ++unknown)
    if (layout_.constraints().is_fixed(unknown))
      diagonal_[unknown] = 1;
  const SparseRows& b = incompressibility().free_rows();
  response_to_pressure_.assign(layout_.size() - layout_.n_unknowns(), 0);
  for (std::size_t cell = 0; cell < response_to_pressure_.size(); ++cell) {
    double sum = 0;
    for (std::size_t e = b.start[cell]; e < b.start[cell + 1]; ++e) {
      const double velocity = b.values[e] / diagonal_[b.columns[e]];
      sum += b.values[e] * velocity;
      response_to_pressure_[cell] += velocity * velocity;
    }
    // A cell with no free unknown constrains nothing.
    diagonal_.push_back(sum > 0 ? sum : 1);
  }
  residual_weights_.resize(diagonal_.size());
  std::transform(diagonal_.begin(), diagonal_.end(), residual_weights_.begin(), [](double entry) { return 1 / entry; });
  layout_.clear_ghosts(residual_weights_);
}

void BlockOperator::complete(Vector& y) const {
  layout_.sum_shared(y);
  layout_.constraints().project(y);
  if (layout_.has_pressure())
    incompressibility().remove_mean_divergence(layout_.pressure(y));
}

void BlockOperator::apply(const Derivative& derivative, Action action, const Vector& x, Vector& y) const {
  EMAPR_ASSERT(static_cast<int>(x.size()) == layout_.size());
  if (setup_.assembles) {
    assembled().multiply(weights_, x, y, action);
    return complete(y);
  }
  y.assign(x.size(), 0);
  derivative.prepare(layout_.pointers(x));
  for (int batch = 0; batch < space().n_batches(); ++batch) {
    layout_.cells().gather(batch, x, in_.data());
    derivative.apply(batch, in_.data(), out_.data());
    if (layout_.has_pressure())
      incompressibility().add(batch, 1, in_.data(), layout_.pressure(x), out_.data(), layout_.pressure(y));
    layout_.cells().scatter(batch, out_.data(), y);
  }
  complete(y);
}

void BlockOperator::multiply_transposed(const Vector& x, Vector& y) const {
  EMAPR_ASSERT(setup_.action == Action::derivative);
  apply({setup_.equations, weights_, layout_.fields(), layout_.fields(), Action::transposed}, Action::transposed, x, y);
}

void BlockOperator::multiply_symmetric(const Vector& x, Vector& y) const {
  std::fill(y.begin(), y.end(), 0);
  for (int batch = 0; batch < space().n_batches(); ++batch) {
    layout_.cells().gather(batch, x, in_.data());
    symmetric_part_->apply(batch, in_.data(), out_.data());
    layout_.cells().scatter(batch, out_.data(), y);
  }
  layout_.sum_shared(y);
  layout_.constraints().project(y);
}

void BlockOperator::find_residual(const Residual& terms, const Vector& x, Vector& residual) const {
  EMAPR_ASSERT(static_cast<int>(x.size()) == layout_.size());
  residual.assign(x.size(), 0);
  CellFields functional;
  for (int batch = 0; batch < space().n_batches(); ++batch) {
    terms.on_batch(batch, functional);
    setup_.equations.collect(batch, functional, out_.data());
    if (layout_.has_pressure()) {
      space().gather(batch, x, in_.data());
      incompressibility().add(batch, -1, in_.data(), layout_.pressure(x), out_.data(), layout_.pressure(residual));
    }
    layout_.cells().scatter(batch, out_.data(), residual);
  }
  complete(residual);
}

void BlockOperator::add_cell_penalties(int batch, const Vector& penalties, Simd* entries) const {
  const Simd* divergence = incompressibility().rows(batch);
  Simd penalty{};
  for (int lane = 0; lane < space().n_lanes(batch); ++lane)
    penalty[lane] = penalties[batch * simd_width + lane];
  for (int j = 0, m = space().unknowns_per_cell(); j < m; ++j, entries += layout_.cells().unknowns_per_cell())
    for (int i = 0; i < m; ++i)
      entries[i] += penalty * divergence[j] * divergence[i];
}

void BlockOperator::add_penalty(const Vector& penalties, SparseRows& matrix) const {
  const int n = layout_.cells().unknowns_per_cell();
  add_cells(
      layout_.cells(), layout_.constraints(),
      [&](int batch, Simd* entries) {
        std::fill_n(entries, n * n, Simd{});
        add_cell_penalties(batch, penalties, entries);
      },
      matrix);
}

void BlockOperator::for_each_cell_matrix(const CellMatrixSink& sink) const {
  const Derivative derivative = derivative_for(nominal_);
  emapr::for_each_cell_matrix(
      layout_.cells(), layout_.constraints(),
      [&](int batch, Simd* entries) { derivative.cell_matrices(batch, entries, Derivative::CellPart::both); }, sink);
}

SparseRows BlockOperator::matrix(bool is_whole, const Vector& penalties) const {
  const FieldWeights weights = is_whole ? nominal_ : symmetric_weights(nominal_);
  const Derivative derivative = derivative_for(weights);
  if (setup_.assembles) {
    SparseRows part = assembled().part(weights);
    if (setup_.action == Action::transposed)
      part = transpose(part);
    if (!penalties.empty())
      add_penalty(penalties, part);
    if (!derivative.couplings().empty())
      add_cells(
          layout_.cells(), layout_.constraints(),
          [&](int batch, Simd* entries) { derivative.cell_matrices(batch, entries, Derivative::CellPart::stand_ins); },
          part);
    return part;
  }
  return assemble(layout_.cells(), layout_.constraints(), [&](int batch, Simd* entries) {
    derivative.cell_matrices(batch, entries, Derivative::CellPart::both);
    if (!penalties.empty())
      add_cell_penalties(batch, penalties, entries);
  });
}

} // namespace emapr
