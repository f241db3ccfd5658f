#pragma once

#include <emapr/space/space.h>

namespace emapr {

/// b(v, 1) = −∫_K ∇·v for the functions of a batch's unknowns.
CellUnknowns cell_divergence(const Space& space, int batch);
/// The same with other tables for that batch.
CellUnknowns cell_divergence(const Space& space, int batch, const BatchGeometry& geometry);

} // namespace emapr
