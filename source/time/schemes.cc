#include <emapr/time/schemes.h>

namespace emapr {

StepCoefficients step_coefficients(TimeScheme scheme, double step, double previous_step) {
  const double ratio = previous_step > 0 ? step / previous_step : 0;
  const std::array<double, 3> difference{1 / step, -1 / step, 0};
  if (scheme == TimeScheme::bdf1)
    return {difference, 1, 0, 0};
  if (scheme == TimeScheme::crank_nicolson)
    return {difference, 0.5, ratio / 2, ratio / (1 + ratio)};
  // With ratio = 0 this is bdf1.
  const double span = (1 + ratio) * step;
  return {{(1 + 2 * ratio) / span, -(1 + ratio) / step, ratio * ratio / span}, 1, ratio, 0};
}

} // namespace emapr
