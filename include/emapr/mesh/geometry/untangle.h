#pragma once

#include <emapr/base/remarks.h>
#include <emapr/mesh/topology/periodic_links.h>

namespace emapr {

bool has_tangled_cell(const Mesh& mesh);

/// On a mesh that one rank holds alone: where a curved wall folds thin cells, it bends the edges between them along.
/// Vertices stay, and so does the shape of boundaries, surfaces and the faces between regions. If that is not enough,
/// it straightens those too, with a warning. The cells must have no Details.
void untangle(const PeriodicLinks& links, Mesh& whole, Remarks& remarks);

} // namespace emapr
