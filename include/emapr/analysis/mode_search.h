#pragma once

#include <emapr/analysis/eigenspace.h>
#include <emapr/analysis/flow_rates.h>

namespace emapr {

/// What a search for an onset asks of one search for modes, beyond the case's keys.
struct ModeHint {
  /// It takes the first likely modes, to a few digits, and does not look for missed ones.
  bool is_rough = false;
  /// Whether it first looks for the leading mode of about this angular frequency.
  std::optional<double> frequency = {};
  /// Whether modes that neither grow nor oscillate come on top of those that were asked for.
  bool passes_neutral = false;
  /// Fields that have much of the mode, in the layout of the problem that is searched, or none.
  FieldVectors start = {};
};

struct SearchResult {
  /// By falling growth rate. There may be fewer than were asked for.
  std::vector<Eigenpair> pairs;
  /// That of the hint's frequency.
  std::optional<Complex> followed = {};
  /// The angular frequencies at which a mode may have been missed.
  Interval doubtful = {};
};

/// Collective. Finds the modes that the settings ask for, and shows that no other comes before them. `start` is packed,
/// or empty.
SearchResult search_modes(Eigenspace& space, const StabilitySettings& settings, const FlowRates& rates,
                          const ModeHint& hint, Vector start);

/// Whether an eigenvalue is 0, as a free motion or a conserved total makes it.
inline bool is_neutral(Complex eigenvalue, double typical_rate) {
  return std::abs(eigenvalue) < 1e-6 * typical_rate;
}

} // namespace emapr
