#pragma once

#include <emapr/element/element.h>
#include <emapr/space/cell_field.h>
#include <emapr/space/geometry.h>

#include <memory>
#include <optional>

namespace emapr {

/// The factors of d_h, a and c_h in a sum; for heat, those of the mass, the diffusion and the transport.
struct Weights {
  double mass = 0;
  double viscous = 0;
  double convection = 0;

  Weights symmetric() const { return {mass, viscous, 0}; }
};

/// A bilinear form on a batch of cells.
class Term {
public:
  virtual ~Term() = default;

  /// result(v) += factor · form(u, v)
  virtual void add(const BatchGeometry& geometry, double factor, const CellField& u, CellField& result) const = 0;
};

/// d_h(u, v) = (Πu, Πv) + α (Πᴿu, Πᴿv)
std::unique_ptr<Term> make_reconstructed_mass(const Element& element, double alpha);

/// (u, v)
std::unique_ptr<Term> make_plain_mass(const Element& element);

/// a(u, v) = (∇u, ∇v)
std::unique_ptr<Term> make_viscous(const Element& element);

// Each does the curved batches itself, and leaves the others to the term that it is given.

/// d_h, or without an α the plain mass.
std::unique_ptr<Term> add_curved_mass(std::unique_ptr<Term> straight, const Element& element,
                                      std::optional<double> alpha);
std::unique_ptr<Term> add_curved_viscous(std::unique_ptr<Term> straight, const Element& element);

} // namespace emapr
