#include <emapr/analysis/derivatives.h>
#include <emapr/analysis/findings.h>
#include <emapr/analysis/goal.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>

namespace emapr {

Findings analyse(Instance& instance, const State& state, const Row& row, const ModeHint& hint,
                 std::optional<double> estimate) {
  const Case& settings = instance.settings;
  Findings findings;
  std::optional<SteadyEquations> equations;
  if (settings.stability.n_modes > 0 || !settings.accuracy.derivatives.empty())
    equations.emplace(*instance.problem, SteadyPoint{state.levels[0], state.driving_force});
  if (settings.stability.n_modes > 0) {
    const Timings::Section section(instance.timings, "modes");
    findings.spectrum = find_modes(equations.value(), settings, hint, instance.log);
  }
  if (settings.accuracy.goal.empty())
    return findings;
  findings.goal = Goal(settings, row).value(row);
  findings.estimate = estimate;
  instance.log.line("\nThe goal " + quote(settings.accuracy.goal) + " is " + with_error_bar(*findings.goal, estimate) +
                    ".");
  if (settings.accuracy.derivatives.empty())
    return findings;
  const Timings::Section section(instance.timings, "derivatives");
  const Vector derivatives = find_derivatives(instance, equations.value());
  for (std::size_t c = 0; c < derivatives.size(); ++c) {
    const std::string& name = settings.accuracy.derivatives[c].name;
    findings.derivatives.emplace_back(name, derivatives[c]);
    instance.log.line(format("  its derivative by %-12s %.8g", name.c_str(), derivatives[c]));
  }
  return findings;
}

} // namespace emapr
