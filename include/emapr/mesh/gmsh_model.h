#pragma once

#include <emapr/mesh/raw_mesh.h>

#include <functional>

namespace emapr {

/// What the boundaries of a Gmsh model are known by.
enum class GmshTags { physical_groups, entities };

/// Starts libgmsh, silent and without the user's settings, lets `load` fill its model, and returns the model's mesh.
/// Whatever fails becomes an InputError with the cause alone.
RawMesh load_gmsh_model(const std::function<void()>& load, GmshTags tags);

} // namespace emapr
