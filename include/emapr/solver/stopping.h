#pragma once

#include <emapr/solver/block_system.h>

namespace emapr {

/// Root mean squares of a vector's two blocks.
struct BlockNorms {
  double velocity = 0;
  double pressure = 0;
};

BlockNorms block_norms(const Space& space, const Vector& x);

/// What round-off in the terms of a residual leaves uncertain in its solution.
BlockNorms round_off(const BlockSystem& system, const Vector& solution, double largest_force);

} // namespace emapr
