#pragma once

#include <emapr/mesh/adaptation/forest.h>
#include <emapr/time/problem.h>

#include <memory>
#include <string>

namespace emapr {

/// A forest that may become the next mesh.
struct TrialForest {
  /// Collective. See `adapted`.
  TrialForest(const Mesh& mesh, const std::vector<int>& bisections);

  Forest forest;
  /// On all ranks.
  double n_cells;
};

/// How large an adapted mesh may get: by `accuracy/max unknowns`, or else by the memory. All is collective.
class SizeLimit {
public:
  /// It keeps a reference to the case.
  SizeLimit(const Case& settings, const Mesh& mesh);

  /// About how many cells it allows, if they are like these.
  double most_cells(const Space& space) const;
  /// The adapted mesh with its space, if that is within the limit or smaller than the present one.
  std::shared_ptr<const MeshedSpace> try_forest(const Problem& problem, TrialForest trial) const;
  /// Sentences that name the limit, and what the user can do about it.
  std::string explanation(const Space& space) const;

private:
  const Case& settings_;
  std::string memory_;
  double cells_in_memory_;
};

/// Collective. Whether the richer flow of a goal's estimate fits beside the case's own.
bool estimate_fits_memory(const Case& settings, const Mesh& mesh);

} // namespace emapr
