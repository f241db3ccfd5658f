#pragma once

#include <optional>
#include <string>
#include <vector>

namespace emapr {

/// What to tell the user later, of work that runs before the header is printed.
struct Remarks {
  /// Whole sentences, on what was decided.
  std::vector<std::string> notes;
  /// For Log::warning, on what was dropped or guessed.
  std::vector<std::string> warnings;
  /// How far a mesh's walls are from the geometry, in the mean over the worst one, if that was measured.
  std::optional<double> wall_gap;
};

} // namespace emapr
