#pragma once

#include <emapr/mesh/building/build_mesh.h>

namespace emapr {

/// A valid case for a whole mesh that was read with these settings. Its first comments describe the mesh.
std::string starter_case(const Mesh& mesh, const MeshSettings& settings, const MeshReport& report);

} // namespace emapr
