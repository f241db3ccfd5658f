#pragma once

#include <emapr/analysis/instance.h>
#include <emapr/analysis/steady_equations.h>

namespace emapr {

/// Collective. Of the case's goal at its steady solution, by each constant of `accuracy/derivatives`. It warns of a
/// kink or a jump there.
///
/// With the adjoint Jᵀz = ∂g/∂x, the sum g − zᵀF does not change with x to first order. So its derivative by a
/// constant, with the free unknowns held, is that of the goal. That is a difference of two residuals, and needs no
/// further solve.
Vector find_derivatives(const Instance& instance, SteadyEquations& equations);

} // namespace emapr
