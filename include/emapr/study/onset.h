#pragma once

#include <emapr/study/run_series.h>

namespace emapr {

struct Onset {
  double value, angular_frequency;
};

/// Collective. Where the largest growth rate first changes its sign, along the values of a case's study. Throws a
/// RunError if it does not.
Onset find_onset(RunSeries& series, const Case& settings, Log& log);

} // namespace emapr
