#pragma once

#include "projector.h"

namespace emapr::mesher {

using SizeFunction = std::function<double(const Vector&)>;

/// The same closed surface, with no edge much longer than `size`.
Surface bisected(const Surface& surface, double size);

/// Nearly equilateral triangles on a closed, oriented surface, with its patches, creases and corners.
Surface remeshed(const Projector& original, const SizeFunction& size);

} // namespace emapr::mesher
