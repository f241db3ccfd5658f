#pragma once

#include <emapr/input/case.h>
#include <emapr/mesh/mesh.h>

namespace emapr {

/// Those of `output/surfaces`, as their columns have them.
std::vector<std::string> measured_surface_names(const Case& settings, const Mesh& mesh);

} // namespace emapr
