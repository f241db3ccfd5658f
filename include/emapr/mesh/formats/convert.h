#pragma once

#include <emapr/input/case.h>
#include <emapr/mesh/formats/formats.h>

namespace emapr {

/// Has a file of another format converted or meshed. `copy` gets the result, with a fingerprint of the files and keys
/// that it came from. If it holds one on entry whose fingerprint is still right, that is taken instead.
RawMesh convert_mesh(const MeshSettings& settings, Conversion conversion, const MeshIntent& intent, std::string& copy);

} // namespace emapr
