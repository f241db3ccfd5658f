#pragma once

#include <emapr/analysis/instance.h>
#include <emapr/analysis/modes.h>

namespace emapr {

/// What the sections `stability` and `accuracy` ask of a steady flow.
struct Findings {
  Spectrum spectrum;
  /// With the estimate of its absolute error.
  std::optional<double> goal, estimate;
  /// Of the goal, by the names of the constants.
  std::vector<std::pair<std::string, double>> derivatives;
};

inline bool asks_for_findings(const Case& settings) {
  return settings.stability.n_modes > 0 || !settings.accuracy.goal.empty() ||
         (settings.accuracy.adapts() && settings.time.is_steady());
}

/// Collective. Finds and prints them, for a solved state and its statistics. Throws a RunError or an InputError.
Findings analyse(Instance& instance, const State& state, const Row& row, const ModeHint& hint,
                 std::optional<double> estimate);

} // namespace emapr
