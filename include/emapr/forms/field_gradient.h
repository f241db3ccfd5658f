#pragma once

#include <emapr/forms/equations.h>

namespace emapr {

/// The gradient of a number by the unknowns of all fields, while it is being gathered. The number may depend on the
/// cells' parts of the steady residual too.
class FieldGradient {
public:
  /// It keeps a reference to the equations, which must have Newton's tangent. Each field has a positive size.
  FieldGradient(const Equations& equations, Vector sizes);

  double size(FieldId field) const { return sizes_[field]; }
  /// This rank's part, in the field's own layout.
  Vector& operator[](FieldId field) { return parts_[field]; }

  /// Adds a functional of a batch's fields. It is used up.
  void add(int batch, CellFields& functional);
  /// Adds the number's slopes by a batch's Residual. They are test functions, which need not be continuous.
  void add_residual_slopes(int batch, const CellFields& tests);

  /// Collective. Still this rank's part, with all that goes through the residual.
  FieldVectors finish() &&;

private:
  const Equations& equations_;
  Vector sizes_;
  FieldVectors parts_;
  StoredFields tests_;
  std::vector<bool> is_tested_;
};

} // namespace emapr
