#pragma once

#include <emapr/emapr.h>
#include <emapr/space/space.h>
#include <emapr/time/state.h>

#include <functional>

namespace emapr {

struct Flow::Data {
  /// A run may change its mesh.
  std::function<const Space&()> space;
  const State& state;
  bool has_heat;
};

} // namespace emapr
