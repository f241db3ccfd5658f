#pragma once

#include <emapr/element/element.h>
#include <emapr/space/cell_field.h>
#include <emapr/space/geometry.h>

#include <memory>

namespace emapr {

/// From a batch's unknowns to the velocity that they stand for, and its transpose.
class CellMap {
public:
  virtual ~CellMap() = default;

  /// Undoes the shrinking, and applies Πᴿ = Π^RT (1 − Π¹) of Li and Rui, section 4.
  virtual void expand(const BatchGeometry& geometry, const Simd* unknowns, CellField& field) const = 0;

  /// A functional's values on the unknowns' functions. Afterwards its inner `coefficients` hold all of
  /// it, Π's part too.
  virtual void collect(const BatchGeometry& geometry, CellField& functional, Simd* unknowns) const = 0;

  /// The coefficients of the non-constant p with (∇·v, p) = functional(v) for the inner v. Call collect first.
  virtual void inner_pressure(const BatchGeometry& geometry, const CellField& functional, Simd* pressure) const = 0;
};

/// For straight batches.
std::unique_ptr<CellMap> make_cell_map(const Element& element);

/// Another map, with BatchGeometry::turns applied to the unknowns first. It keeps a reference.
std::unique_ptr<CellMap> make_turned_cell_map(const ElementSizes& sizes, const CellMap& plain);

} // namespace emapr
