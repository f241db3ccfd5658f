#pragma once

#include <emapr/forms/term.h>

namespace emapr {

/// A trilinear form c(a, u, v) on a batch of cells.
class Convection {
public:
  virtual ~Convection() = default;

  /// How many numbers `prepare` writes.
  virtual int advection_size() const = 0;

  /// What the form needs of a, to be kept while a stays the same.
  virtual void prepare(const BatchGeometry& geometry, const CellField& a, Simd* advection) const = 0;

  /// result(v) += factor · c(a, u, v)
  virtual void add(const Simd* advection, double factor, const CellField& u, CellField& result) const = 0;
};

std::unique_ptr<Convection> make_emapr_convection(const Element& element);

} // namespace emapr
