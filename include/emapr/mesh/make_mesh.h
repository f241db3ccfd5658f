#pragma once

#include <emapr/mesh/building/build_mesh.h>

#include <functional>

namespace emapr {

/// What the rest of a case asks of its mesh.
struct MeshRequest {
  /// Every rank calls it with about the final number of cells, before a box is built or a mesh is refined. It may
  /// throw, on all ranks alike.
  std::function<void(int dim, double n_cells)> check_size = {};
  /// Whether the element can use curved cells. If not, they only guide the refinement.
  bool curved = false;
  MeshIntent intent = {};
};

/// The box or the file of a case: scaled, mapped, layered, refined and partitioned, with its curved cells last and its
/// periodic sides joined. Bad input is an InputError on every rank. Only rank 0 fills in its report.
Mesh make_mesh(const MeshSettings& settings, MPI_Comm comm, const MeshRequest& request, MeshReport& report);

inline Mesh make_mesh(const MeshSettings& settings, MPI_Comm comm, const MeshRequest& request = {}) {
  MeshReport unread;
  return make_mesh(settings, comm, request, unread);
}

} // namespace emapr
