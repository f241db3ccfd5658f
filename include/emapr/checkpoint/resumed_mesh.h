#pragma once

#include <emapr/mesh/adaptation/bisection.h>
#include <emapr/mesh/mesh.h>

#include <filesystem>
#include <optional>
#include <string>

// What a resumed run takes from its output folder before it makes its mesh. Damage is left for later to report.
namespace emapr {

struct ResumedMesh {
  /// Collective. From the newest checkpoint that is whole, if there is one.
  ResumedMesh(const std::filesystem::path& folder, MPI_Comm comm);

  MeshRules rules = MeshRules::present;
  /// On rank 0, the copy of a converted mesh. Otherwise it is empty.
  std::string copy;
  /// If its mesh had a forest: see stored_leaves.
  std::optional<WallFit> fit;
  std::vector<Lineage> leaves;
};

} // namespace emapr
