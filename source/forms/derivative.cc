#include <emapr/forms/derivative.h>

namespace emapr {

Derivative::Derivative(const Equations& equations, const FieldWeights& weights, FieldSet variables, FieldSet tested,
                       Action action)
    : equations_(equations), space_(equations.space()), action_(action), from_(variables), to_(tested) {
  EMAPR_ASSERT(action != Action::residual && static_cast<int>(weights.size()) == equations.n_fields());
  for (const auto& term : equations.terms()) {
    const Term::Signature& signature = term->signature;
    const double weight = weights[signature.tests].of(signature.role);
    if (weight == 0 || !tested.has(signature.tests) || !term->variables().meets(variables))
      continue;
    EMAPR_ASSERT(signature.role != Role::transport || equations.explicit_terms(signature.tests) == nullptr);
    is_symmetric_part_ = is_symmetric_part_ && (signature.role == Role::mass || signature.role == Role::diffusion);
    Weighted<Term> entry{term.get(), weight, term->variables() & variables, {signature.tests}};
    if (action == Action::transposed)
      std::swap(entry.from, entry.to);
    terms_.push_back(entry);
    for (const FaceCoupling* coupling : term->couplings())
      couplings_.push_back({coupling, weight, entry.from, entry.to});
  }
  if (action == Action::transposed) {
    std::swap(from_, to_);
    forward_ = std::make_shared<Derivative>(equations, weights, variables, tested);
  }
  for (const FieldId field : from_)
    n_columns_ += n_unknowns(field);
  for (const FieldId field : to_)
    n_rows_ += n_unknowns(field);
}

void Derivative::expand(int batch, FieldSet fields, const Simd* x) const {
  u_.hold(fields);
  for (const FieldId field : fields) {
    if (field == velocity_field)
      space_.cell_map(batch).expand(space_.geometry(batch), x, u_.velocity);
    else
      std::copy_n(x, n_unknowns(field), u_.scalar(field).begin());
    x += n_unknowns(field);
  }
}

void Derivative::apply_terms(int batch) const {
  result_.clear(to_, space_.sizes());
  for (const auto& term : terms_)
    if (!term.from.meets(u_.fields))
      continue;
    else if (action_ == Action::transposed)
      term.item->add_transposed(batch, term.factor, u_, result_);
    else
      term.item->add_derivative(batch, term.factor, u_, result_);
}

void Derivative::prepare(const FieldPointers& x) const {
  sum_on_faces(equations_, couplings_, action_, x);
}

void Derivative::apply(int batch, const Simd* x, Simd* y) const {
  expand(batch, from_, x);
  apply_terms(batch);
  for (const auto& coupling : couplings_)
    coupling.item->test_sums(batch, action_, coupling.factor, result_);
  equations_.collect(batch, result_, y);
}

void Derivative::apply_to_broken(const std::function<bool(int, CellFields&)>& read,
                                 const std::function<void(int, CellFields&)>& use) const {
  for (const auto& coupling : couplings_) {
    coupling.item->clear_sums();
    for (int batch = 0; batch < space_.n_batches(); ++batch)
      if (read(batch, u_))
        coupling.item->add_side(batch, action_, u_);
    coupling.item->complete_sums();
  }
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    if (read(batch, u_))
      apply_terms(batch);
    else if (couplings_.empty())
      continue;
    else
      result_.clear(to_, space_.sizes());
    for (const auto& coupling : couplings_)
      coupling.item->test_sums(batch, action_, coupling.factor, result_);
    use(batch, result_);
  }
}

template <typename Use>
void Derivative::for_each_function(int batch, FieldSet fields, const Use& use) const {
  CellUnknowns unit;
  std::fill_n(unit.begin(), space_.unknowns_per_cell(), Simd{});
  int j = 0;
  for (const FieldId field : fields)
    for (int i = 0; i < n_unknowns(field); ++i) {
      unit[i] += 1;
      expand(batch, {field}, unit.data());
      unit[i] = Simd{};
      use(j++, field, i);
    }
}

void Derivative::cell_matrices(int batch, Simd* entries, CellPart part) const {
  if (forward_) {
    std::vector<Simd> forward(std::size_t{1} * n_rows_ * n_columns_);
    forward_->cell_matrices(batch, forward.data(), part);
    for (std::ptrdiff_t j = 0; j < n_columns_; ++j)
      for (std::ptrdiff_t i = 0; i < n_rows_; ++i)
        entries[j * n_rows_ + i] = forward[i * n_columns_ + j];
    return;
  }
  for_each_function(batch, from_, [&](std::ptrdiff_t j, FieldId /*field*/, int /*i*/) {
    if (part == CellPart::stand_ins)
      result_.clear(to_, space_.sizes());
    else
      apply_terms(batch);
    for (const auto& term : terms_)
      if (part != CellPart::own)
        term.item->add_stand_in(batch, term.factor, u_, result_);
    equations_.collect(batch, result_, entries + j * n_rows_);
  });
}

void Derivative::cell_diagonals(int batch, Simd* entries) const {
  EMAPR_ASSERT(!(from_ < to_) && !(to_ < from_));
  if (forward_)
    return forward_->cell_diagonals(batch, entries);
  for_each_function(batch, from_, [&](int j, FieldId field, int i) {
    apply_terms(batch);
    entries[j] =
        field == velocity_field ? result_.velocity.applied_to(u_.velocity, space_.sizes()) : result_.scalar(field)[i];
  });
}

void Derivative::to_faces_matrices(const Weighted<FaceCoupling>& coupling, int batch, Simd* entries) const {
  const std::ptrdiff_t n = coupling.item->layout().unknowns_per_cell();
  std::fill_n(entries, n * n_columns_, Simd{});
  if (coupling.item->touches(batch))
    for_each_function(batch, from_, [&](int j, FieldId /*field*/, int /*i*/) {
      coupling.item->to_faces(batch, action_, u_, entries + j * n);
    });
}

void Derivative::from_faces_matrices(const Weighted<FaceCoupling>& coupling, int batch, Simd* entries) const {
  const std::ptrdiff_t n = coupling.item->layout().unknowns_per_cell();
  std::fill_n(entries, n * n_rows_, Simd{});
  std::vector<Simd> unit(n);
  std::vector<Simd> column(n_rows_);
  for (int i = 0; i < n && coupling.item->touches(batch); ++i) {
    unit[i] += 1;
    result_.clear(to_, space_.sizes());
    coupling.item->from_faces(batch, action_, coupling.factor, unit.data(), result_);
    unit[i] = Simd{};
    equations_.collect(batch, result_, column.data());
    for (int j = 0; j < n_rows_; ++j)
      entries[j * n + i] = column[j];
  }
}

} // namespace emapr
