#include <emapr/solver/system_layout.h>

namespace emapr {

SystemLayout::SystemLayout(const Equations& equations, FieldSet fields)
    : equations_(equations), fields_(fields), offsets_(equations.n_fields()),
      constraints_(equations.field(*fields.begin()).constraints) {
  int per_cell = 0;
  for (const FieldId field : fields) {
    const FieldInfo& info = equations.field(field);
    if (field != *fields.begin())
      constraints_.append(info.constraints);
    offsets_[field] = std::exchange(n_unknowns_, n_unknowns_ + info.layout.numbering().n_local());
    per_cell += info.layout.unknowns_per_cell();
  }
  if (fields.size() == 1)
    return;
  Numbering numbering{n_unknowns_, 0, n_unknowns_, {}, {}};
  for (int cell = 0; cell < equations.space().n_cells(); ++cell)
    for (const FieldId field : fields)
      for (int i = 0, n = equations.field(field).layout.unknowns_per_cell(); i < n; ++i)
        numbering.of_cells.push_back(offsets_[field] + equations.field(field).layout.unknowns(cell)[i]);
  joint_.emplace(std::move(numbering), per_cell, MPI_COMM_SELF);
}

FieldPointers SystemLayout::pointers(const Vector& x) const {
  EMAPR_ASSERT(static_cast<int>(x.size()) >= n_unknowns_);
  FieldPointers pointers(equations_.n_fields());
  for (const FieldId field : fields_)
    pointers[field] = x.data() + offsets_[field];
  return pointers;
}

void SystemLayout::set(FieldId field, const Vector& values, Vector& x) const {
  const auto end = values.begin() + equations_.field(field).layout.numbering().n_local();
  x.resize(size());
  std::copy(values.begin(), end, x.begin() + offset(field));
  if (field == velocity_field)
    std::copy(end, values.end(), pressure(x));
}

void SystemLayout::get(FieldId field, const Vector& x, Vector& values) const {
  EMAPR_ASSERT(static_cast<int>(x.size()) == size());
  const auto first = x.begin() + offset(field);
  values.assign(first, first + equations_.field(field).layout.numbering().n_local());
  if (field == velocity_field)
    values.insert(values.end(), x.begin() + n_unknowns_, x.end());
}

Vector SystemLayout::join(const FieldVectors& fields) const {
  Vector x;
  for (const FieldId field : fields_)
    set(field, fields[field], x);
  return x;
}

FieldVectors SystemLayout::split(const Vector& x) const {
  FieldVectors fields(equations_.n_fields());
  for (const FieldId field : fields_)
    get(field, x, fields[field]);
  return fields;
}

void SystemLayout::sum_shared(Vector& x) const {
  for (const FieldId field : fields_)
    equations_.field(field).layout.exchange().sum_shared(x.data() + offsets_[field]);
}

void SystemLayout::clear_ghosts(Vector& x) const {
  for (const FieldId field : fields_) {
    const Numbering& numbering = equations_.field(field).layout.numbering();
    std::fill_n(x.begin() + offsets_[field] + numbering.n_owned, numbering.ghosts.size(), 0);
  }
}

Interface SystemLayout::interface() const {
  std::optional<Interface> all;
  for (const FieldId field : fields_) {
    const UnknownLayout& layout = equations_.field(field).layout;
    std::vector<int> free;
    for (int unknown = 0; unknown < layout.numbering().n_local(); ++unknown)
      if (!constraints_.is_fixed(offsets_[field] + unknown))
        free.push_back(unknown);
    Interface own(layout, free);
    for (int& unknown : own.unknowns)
      unknown = free[unknown];
    if (all)
      all->append(own, offsets_[field]);
    else
      all = std::move(own);
  }
  return *all;
}

} // namespace emapr
