#pragma once

#include <emapr/algebra/interface.h>
#include <emapr/forms/equations.h>

#include <optional>

namespace emapr {

/// The vectors of a system of some fields: the local unknowns of each in turn, ghosts included, and then, if the
/// velocity is among them, each cell's pressure. With one field that is the field's own layout.
class SystemLayout {
public:
  SystemLayout(const Equations& equations, FieldSet fields);

  FieldSet fields() const { return fields_; }
  bool has_pressure() const { return fields_.has(velocity_field); }
  /// Where a field begins.
  int offset(FieldId field) const {
    EMAPR_ASSERT(fields_.has(field));
    return offsets_[field];
  }
  /// Without the pressures, and with them.
  int n_unknowns() const { return n_unknowns_; }
  int size() const { return n_unknowns_ + (has_pressure() ? equations_.space().n_cells() : 0); }

  /// Where the pressures begin, if it has any.
  double* pressure(Vector& x) const { return x.data() + n_unknowns_; }
  const double* pressure(const Vector& x) const { return x.data() + n_unknowns_; }
  /// Where each of its fields begins in x, and null for the others.
  FieldPointers pointers(const Vector& x) const;

  /// Copy one field, with the velocity its pressures, from its own layout and back.
  void set(FieldId field, const Vector& values, Vector& x) const;
  void get(FieldId field, const Vector& x, Vector& values) const;

  /// The same for all of its fields.
  Vector join(const FieldVectors& fields) const;
  FieldVectors split(const Vector& x) const;

  /// The unknowns of the cells, for gathering, scattering and assembling. It does not know the ghosts.
  const UnknownLayout& cells() const { return joint_ ? *joint_ : equations_.field(*fields_.begin()).layout; }
  const Constraints& constraints() const { return constraints_; }

  /// Collective. See GhostExchange.
  void sum_shared(Vector& x) const;
  /// Turns a whole vector into one whose sum over the ranks it is.
  void clear_ghosts(Vector& x) const;

  /// Collective. Of the unknowns that are not fixed: a fixed one couples to nothing.
  Interface interface() const;

private:
  const Equations& equations_;
  FieldSet fields_;
  std::vector<int> offsets_;
  int n_unknowns_ = 0;
  std::optional<UnknownLayout> joint_;
  Constraints constraints_;
};

} // namespace emapr
