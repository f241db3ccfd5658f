#pragma once

#include "session.h"

namespace emapr::mesher {

/// For a run that refines the mesh by itself: raises the degree of the cells from the given one, until their walls are
/// as close to the geometry as the request asks, or that gets too dear. If it may, it meshes anew where cells would
/// fold, and in 2D where no degree is enough. It notes the gap that is left.
void follow_geometry(int dim, int degree, const Request& request, Remarks& remarks);

} // namespace emapr::mesher
