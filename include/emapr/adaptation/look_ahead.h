#pragma once

#include <emapr/space/space.h>

namespace emapr {

/// Collective. Raises the cells' bisections so that what the flow carries to them finds cells of the size that it needs
/// now. That wish fades by one bisection along the way of each `time`, or of about 30 cells.
void look_ahead(const Space& space, const Vector& velocity, double time, Vector& bisections);

} // namespace emapr
