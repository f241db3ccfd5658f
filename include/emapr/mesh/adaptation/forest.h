#pragma once

#include <emapr/base/vector.h>
#include <emapr/mesh/adaptation/roots.h>

#include <memory>
#include <vector>

// Meshes that are made from a first one by bisection. Each has its Forest in Mesh::forest. All is collective.
namespace emapr {

/// Which descendants of the first mesh's cells, the leaves, a mesh has. A leaf's place along their line is its id.
struct Forest {
  /// No cell is refined beyond this many bisections, but to keep the mesh conforming.
  static constexpr int deepest_wish = 54;

  std::shared_ptr<const Roots> roots;
  /// This rank's block: see CellBlocks.
  std::vector<Lineage> leaves;
  /// Of the leaves' maps, unless the first mesh's is lower.
  int degree = 2;
  /// What the first mesh was made with.
  WallFit fit = {};
};

/// The mesh that one was adapted from, or itself.
inline const Mesh& first_mesh(const Mesh& mesh) {
  return mesh.forest ? mesh.forest->roots->mesh() : mesh;
}

/// The first mesh as a forest. Its maps stand for the true geometry, whatever their degree.
Forest plant(std::shared_ptr<const Roots> roots, int degree, const WallFit& fit = {});

/// The leaves as a mesh. Unless that is the first one itself, the ranks get equal shares of the work.
Mesh mesh_of(Forest forest);

/// Bisects each of this rank's cells so many times, or undoes that for a negative number, as far as a conforming mesh
/// allows. It is never coarser than any cell wishes.
Forest adapted(const Mesh& mesh, const std::vector<int>& bisections);

/// For each of this rank's cells, the volume between its boundary faces and the true geometry.
Vector wall_gaps(const Mesh& mesh);

/// Whether the leaves tile the roots in order, and fit together.
bool is_whole(const Forest& forest);

} // namespace emapr
