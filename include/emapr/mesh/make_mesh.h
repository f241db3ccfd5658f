#pragma once

#include <emapr/input/case.h>
#include <emapr/mesh/mesh.h>

#include <functional>

namespace emapr {

/// The box or the file of a case, scaled, refined and partitioned. Bad input is an InputError on every rank.
///
/// Every rank calls `check_size` with the final number of cells, before a box is built or a file's mesh is refined. It
/// may throw, on all ranks alike.
Mesh make_mesh(const MeshSettings& settings, MPI_Comm comm,
               const std::function<void(int dim, double n_cells)>& check_size = {});

} // namespace emapr
