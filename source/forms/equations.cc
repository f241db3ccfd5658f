#include <emapr/errors.h>
#include <emapr/forms/equations.h>

#include <exception>
#include <map>

namespace emapr {

namespace {

FieldSet read_by(const std::vector<Term*>& terms) {
  FieldSet fields;
  for (const Term* term : terms)
    fields = fields | term->signature.reads;
  return fields;
}

// A law keeps its fault until it has thrown it. If an earlier term's error ended the loop, the next linearization would
// fail for the fields of this one.
void finish_terms(const std::vector<Term*>& terms, Tangent tangent) {
  std::exception_ptr first_error;
  for (Term* term : terms)
    try {
      term->finish_linearization(tangent);
    } catch (const RunError&) {
      if (!first_error)
        first_error = std::current_exception();
    }
  if (first_error)
    std::rethrow_exception(first_error);
}

} // namespace

Equations::Equations(const Space& space, std::vector<bool> closed_pieces, std::vector<FieldInfo> fields, TermList terms)
    : space_(space), closed_pieces_(std::move(closed_pieces)), fields_(std::move(fields)), terms_(std::move(terms)) {
  EMAPR_ASSERT(!fields_.empty() && &fields_[velocity_field].layout == &space && n_fields() <= FieldSet::capacity);
  for (FieldId field = 0; field < n_fields(); ++field)
    explicit_terms_.emplace_back(space, FieldSet{field});
  for (const auto& term : terms_)
    EMAPR_ASSERT(term->signature.tests < n_fields() &&
                 (term->signature.reads - FieldSet::first(n_fields())).size() == 0);
}

FieldSet Equations::needed_by(FieldId field, FieldSet among) const {
  FieldSet needed{field};
  for (int before = 0; std::exchange(before, needed.size()) < needed.size();)
    for (const auto& term : terms_)
      if (needed.has(term->signature.tests))
        needed = needed | (term->signature.reads & among);
  return needed;
}

FieldSet Equations::active_fields() const {
  return needed_by(velocity_field, FieldSet::first(n_fields()));
}

// Two scalars depend on each other if they need the same ones, and a group needs more than any that it depends on.
std::vector<FieldSet> Equations::coupled_groups(FieldSet scalars) const {
  std::map<std::pair<int, FieldSet>, FieldSet> by_needs;
  for (const FieldId scalar : scalars) {
    const FieldSet needed = needed_by(scalar, scalars);
    by_needs[{needed.size(), needed}].add(scalar);
  }
  std::vector<FieldSet> groups;
  groups.reserve(by_needs.size());
  for (const auto& entry : by_needs)
    groups.push_back(entry.second);
  return groups;
}

bool Equations::is_linear_in(FieldSet scalars) const {
  return std::all_of(terms_.begin(), terms_.end(), [&](const auto& term) {
    return !scalars.has(term->signature.tests) || term->is_linear_in(scalars);
  });
}

void Equations::set_time(double t) {
  for (const auto& term : terms_)
    term->set_time(t);
}

std::vector<Term*> Equations::terms_where(FieldId tested,
                                          const std::function<bool(const Term::Signature&)>& is_wanted) const {
  std::vector<Term*> chosen;
  for (const auto& term : terms_)
    if (term->signature.tests == tested && is_wanted(term->signature))
      chosen.push_back(term.get());
  return chosen;
}

void Equations::read(int batch, FieldSet fields, const FieldPointers& x, CellFields& values) const {
  values.hold(fields);
  for (const FieldId field : fields) {
    EMAPR_ASSERT(field < static_cast<int>(x.size()) && (x[field] != nullptr));
    if (field == velocity_field)
      space_.read(batch, x[field], values.velocity);
    else
      fields_[field].layout.gather(batch, x[field], values.scalar(field).data());
  }
}

void Equations::collect(int batch, CellFields& functional, Simd* values) const {
  for (const FieldId field : functional.fields) {
    const int n = fields_[field].layout.unknowns_per_cell();
    if (field == velocity_field)
      space_.cell_map(batch).collect(space_.geometry(batch), functional.velocity, values);
    else
      std::copy_n(functional.scalar(field).begin(), n, values);
    values += n;
  }
}

void Equations::linearize(FieldId tested, const FieldPointers& a, Tangent tangent) {
  ++n_linearizations_;
  is_explicit_ = is_explicit_ - FieldSet{tested};
  const std::vector<Term*> terms = terms_where(tested, std::mem_fn(&Term::Signature::is_nonlinear));
  const FieldSet fields = read_by(terms);
  CellFields values;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    read(batch, fields, a, values);
    for (Term* term : terms)
      term->linearize(batch, values, tangent);
  }
  finish_terms(terms, tangent);
}

void Equations::evaluate_explicitly(FieldId tested, const FieldPointers& a) {
  ++n_linearizations_;
  is_explicit_.add(tested);
  const std::vector<Term*> terms =
      terms_where(tested, [](const auto& term) { return term.role == Role::transport || term.is_nonlinear; });
  const FieldSet fields = read_by(terms);
  std::vector<const FaceCoupling*> couplings;
  for (const Term* term : terms)
    if (term->signature.role == Role::transport)
      for (const FaceCoupling* coupling : term->couplings())
        couplings.push_back(coupling);
  for (const FaceCoupling* coupling : couplings)
    coupling->clear_sums();

  CellFields values;
  CellFields functional;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    read(batch, fields, a, values);
    functional.clear({tested}, space_.sizes());
    for (Term* term : terms)
      if (term->signature.role == Role::transport)
        term->add_explicit(batch, 1, values, functional);
      else
        term->linearize(batch, values, Tangent::picard);
    for (const FaceCoupling* coupling : couplings)
      coupling->add_side(batch, Action::residual, values);
    explicit_terms_[tested].store(batch, functional);
  }
  finish_terms(terms, Tangent::picard);
  for (const FaceCoupling* coupling : couplings)
    coupling->complete_sums();
}

void sum_on_faces(const Equations& equations, const std::vector<Weighted<FaceCoupling>>& couplings, Action action,
                  const FieldPointers& x) {
  if (couplings.empty())
    return;
  const Space& space = equations.space();
  FieldSet fields;
  bool reads_nodes_only = space.sizes().n_inner_nodes == 0 && !space.mesh().has_turned_sides();
  for (const auto& coupling : couplings) {
    coupling.item->clear_sums();
    fields = fields | coupling.from;
    reads_nodes_only = reads_nodes_only && coupling.item->reads_nodes_only();
  }
  // The first unknowns of a cell are the values at its outer nodes.
  const bool gathers = reads_nodes_only && fields.has(velocity_field);
  CellFields u;
  for (int batch = 0; batch < space.n_batches(); ++batch) {
    if (std::none_of(couplings.begin(), couplings.end(), [&](const auto& one) { return one.item->touches(batch); }))
      continue;
    equations.read(batch, gathers ? fields - FieldSet{velocity_field} : fields, x, u);
    u.fields = fields;
    if (gathers)
      space.gather(batch, x[velocity_field], u.velocity.coefficients.data());
    for (const auto& coupling : couplings)
      coupling.item->add_side(batch, action, u);
  }
  for (const auto& coupling : couplings)
    coupling.item->complete_sums();
}

} // namespace emapr
