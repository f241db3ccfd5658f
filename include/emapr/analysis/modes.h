#pragma once

#include <emapr/analysis/mode_search.h>

namespace emapr {

/// The perturbation Re (x e^{λt}) of a steady flow. Its largest speed at a node is 1, or without a velocity the largest
/// value of its scalar. Its phase makes the real part as large as it can be.
struct Mode {
  Complex eigenvalue;
  /// See Eigenpair.
  double residual;
  Parts<FieldVectors> fields;
  /// All coefficients.
  Parts<Vector> pressure;
  /// See find_adjoint_modes. Empty unless the case asks for it.
  Parts<FieldVectors> adjoint = {};
};

struct Spectrum {
  /// By falling growth rate.
  std::vector<Mode> modes = {};
  /// See SearchResult and FlowRates.
  std::optional<Complex> followed = {};
  FlowRates rates = {};
  /// Whether it was shown that no mode is missing, up to the highest rate.
  bool is_complete = false;
};

/// Collective. Finds and prints the modes that the case asks for, and warns of any doubt. Throws a RunError if it finds
/// none, unless the search is rough.
Spectrum find_modes(SteadyEquations& equations, const Case& settings, const ModeHint& hint, Log& log);

} // namespace emapr
