#pragma once

#include <emapr/algebra/constraints.h>
#include <emapr/forms/term.h>

namespace emapr {

/// What a solver knows of a field.
struct FieldInfo {
  std::string name;
  const UnknownLayout& layout;
  const Constraints& constraints;
  /// ν or κ, which a preconditioner weighs against the mass.
  double diffusivity = 0;
  /// Of a scalar: the size of the force that one unit of it puts on the fluid.
  double buoyancy = 0;
  /// Of the velocity: the largest ν/K of a porous region, which a preconditioner counts with the mass.
  double drag = 0;
};

/// A list of fields and a list of terms: for each field, the sum of the terms that test it is zero. The velocity's
/// equation has the pressure as well, which is the solver's business. Functions that take vectors are collective.
class Equations {
public:
  /// The first field is the velocity. In a closed piece no free velocity has a net flux, so that the pressure is
  /// known only up to a constant.
  Equations(const Space& space, std::vector<bool> closed_pieces, std::vector<FieldInfo> fields, TermList terms);

  const Space& space() const { return space_; }
  const std::vector<bool>& closed_pieces() const { return closed_pieces_; }
  int n_fields() const { return static_cast<int>(fields_.size()); }
  const FieldInfo& field(FieldId id) const { return fields_.at(id); }
  const TermList& terms() const { return terms_; }

  /// The velocity and the scalars on which it depends, directly or not.
  FieldSet active_fields() const;

  /// Divides some scalars into the groups that depend on each other. A group comes after those on which it depends.
  std::vector<FieldSet> coupled_groups(FieldSet scalars) const;
  /// Whether the equations of some scalars are linear in them.
  bool is_linear_in(FieldSet scalars) const;

  /// See Term::set_time.
  void set_time(double t);

  /// Linearizes the terms of one field's equation at a. Throws a RunError if a law does not admit its value there.
  /// Another a may then be tried.
  void linearize(FieldId tested, const FieldPointers& a, Tangent tangent);
  /// Keeps the transport terms of one field's equation as they are at a, and linearizes the others. Until the next
  /// `linearize`, a Residual has those values, and a Derivative must give the transport no weight.
  void evaluate_explicitly(FieldId tested, const FieldPointers& a);
  /// It grows with each call of those two.
  std::int64_t n_linearizations() const { return n_linearizations_; }
  /// What `evaluate_explicitly` has kept, if it was the last of the two.
  const StoredFields* explicit_terms(FieldId tested) const {
    return is_explicit_.has(tested) ? &explicit_terms_[tested] : nullptr;
  }

  /// Sets `values` to some fields of x on a batch.
  void read(int batch, FieldSet fields, const FieldPointers& x, CellFields& values) const;

  /// Writes a functional's values on a batch's unknowns: those of each field that it holds, in turn. It is used up.
  void collect(int batch, CellFields& functional, Simd* values) const;

private:
  /// A field, and those among some others on which it depends, directly or through them.
  FieldSet needed_by(FieldId field, FieldSet among) const;
  std::vector<Term*> terms_where(FieldId tested, const std::function<bool(const Term::Signature&)>& is_wanted) const;

  const Space& space_;
  std::vector<bool> closed_pieces_;
  std::vector<FieldInfo> fields_;
  TermList terms_;
  std::int64_t n_linearizations_ = 0;
  FieldSet is_explicit_;
  std::vector<StoredFields> explicit_terms_;
};

/// A term or a coupling with its factor in a sum.
template <typename T>
struct Weighted {
  const T* item;
  double factor;
  /// Those that it reads, and those that it tests.
  FieldSet from, to;
};

/// Collective. Finds the sums on the faces for some couplings, from the fields of x.
void sum_on_faces(const Equations& equations, const std::vector<Weighted<FaceCoupling>>& couplings, Action action,
                  const FieldPointers& x);

} // namespace emapr
