#include <emapr/time/step_error.h>

#include <emapr/time/field_scales.h>

#include <cmath>

namespace emapr {

// With p levels that difference is d = Δtᵖ u⁽ᵖ⁾. BDF's error grows at the rate Δtᵖ u⁽ᵖ⁺¹⁾/(p + 1), which over the time
// u⁽ᵖ⁾/u⁽ᵖ⁺¹⁾ makes d/(p + 1). A first step with fewer levels is one of a kind, so its own error counts.
StepError estimate_step_error(TimeScheme scheme, const StepLengths& lengths, double time, const Problem& problem,
                              const std::array<FieldVectors, most_levels>& levels, const FieldVectors& next,
                              const Vector& scales) {
  constexpr double most_changes = 6;
  const auto weights =
      step_coefficients(scheme == TimeScheme::crank_nicolson ? TimeScheme::bdf2 : scheme, lengths).extrapolation;
  const auto n_used =
      static_cast<int>(std::count_if(weights.begin(), weights.end(), [](double weight) { return weight != 0; }));
  StepError error{0, n_used < (scheme == TimeScheme::bdf1 ? 1 : n_levels(scheme)) ? n_used + 1 : n_used};
  for (FieldId field = 0; field < problem.equations.n_fields(); ++field) {
    Vector difference = next[field];
    for (int level = 0; level < n_used; ++level)
      add_scaled(difference, -weights[level], levels[level][field]);
    const double relative = scales[field] > 0 ? root_mean_square(problem, field, difference) / scales[field] : 0;
    const double change = std::pow(relative, 1.0 / n_used);
    const double n_changes = std::clamp(change * time / lengths[0] / 2, 1.0, most_changes);
    error.size = std::max(error.size, n_changes * std::pow(change, error.order) / (error.order + 1));
    error.starts_field = error.starts_field || (n_used == 1 && lengths[1] == 0 && relative > 0.5);
  }
  return error;
}

} // namespace emapr
