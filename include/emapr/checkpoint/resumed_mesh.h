#pragma once

#include <emapr/mesh/mesh.h>

#include <filesystem>
#include <string>

// What a resumed run takes from its output folder before it makes its mesh. Damage is left for later to report.
namespace emapr {

/// Collective. Those of the newest checkpoint, or the present ones if there is none.
MeshRules resumed_mesh_rules(const std::filesystem::path& folder, MPI_Comm comm);

/// On rank 0, the copy of a converted mesh. Otherwise it is empty.
std::string resumed_mesh_copy(const std::filesystem::path& folder, MPI_Comm comm);

} // namespace emapr
