#pragma once

#include <emapr/input/case.h>
#include <emapr/input/parameters.h>

namespace emapr {

/// Reads every key into its field of the case, and refuses values that do not go together.
Case read_sections(const Parameters& parameters, const Statements& statements);

/// Refuses the combinations that do not exist in any dimension.
Discretization read_discretization(const Parameters& parameters, double viscosity);

} // namespace emapr
