#pragma once

#include <emapr/analysis/modes.h>
#include <emapr/output/folder.h>

namespace emapr {

class Archive;

/// Collective. Replaces eigenvalues.csv, and modes.pvd with a field file for each mode if it `has_fields`.
void write_modes(const std::vector<Mode>& modes, const Problem& problem, bool has_fields, const OutputFolder& folder);

/// Collective. Saves each one's eigenvalue and parts. Another run can start from the real part.
void store_modes(const std::vector<Mode>& modes, const Problem& problem, Archive& archive);

} // namespace emapr
