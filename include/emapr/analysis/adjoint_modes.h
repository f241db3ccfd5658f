#pragma once

#include <emapr/analysis/eigenspace.h>

namespace emapr {

/// Collective. For each mode x, the z with Jᵀz̄ = −λMz̄ and zᴴMx = 1. Where it finds none it warns, and leaves the fields
/// empty. The tolerance is that of the residuals.
std::vector<Parts<FieldVectors>> find_adjoint_modes(const std::vector<Eigenpair>& modes, SteadyEquations& equations,
                                                    double tolerance, Log& log);

} // namespace emapr
