#include <emapr/checkpoint/archive.h>
#include <emapr/time/temperature_steps.h>

namespace emapr {
TemperatureSteps::TemperatureSteps(const StepperSetup& setup, Load& force, FlowSolver& flow,
                                   const std::vector<double>& times)
    : solver_(setup.settings, setup.boundary, force, flow, setup.timings),
      diffusivity_(setup.settings.physics.heat.diffusivity), guess_(solver_.heat().space()),
      old_(solver_.heat().space().interpolate(setup.settings.initial.temperature, 0)), next_(old_) {
  HeatSolver& heat = solver_.heat();
  heat.boundary().impose(0, old_);
  for (const double t : times) {
    heat.boundary().impose(t, next_);
    if (t > 0)
      heat.load().set_time(t);
  }
}

void TemperatureSteps::start(FlowState& state) {
  older_ = old_;
  state.temperature = solver_.heat().space().by_cells(old_);
}

void TemperatureSteps::persist(Archive& archive) {
  archive.unknowns("state/temperature", solver_.heat().space(), old_);
  archive.unknowns("time/older temperature", solver_.heat().space(), older_);
  archive.numbers("time/midpoint/heat fluxes", previous_fluxes_);
}

int TemperatureSteps::solve(const Span& step, const StepCoefficients& c, const FlowEquation& flow, Vector& velocity,
                            bool tests_pressure) {
  HeatSolver& heat = solver_.heat();
  heat.load().set_time(step.end - (1 - c.theta) * step.length);
  combine(history_, c.derivative[1], old_, c.derivative[2], older_);
  next_ = old_;
  guess_.advance(next_, step.length);
  heat.boundary().impose(step.end, next_);

  const HeatEquation equation{flow.sigma, diffusivity_, c.theta, &history_, &old_, flow.nominal_sigma};
  const int iterations = solver_.solve({flow, equation, tests_pressure}, velocity, next_);
  newest_fluxes_ = heat.wall_fluxes(equation, next_);
  return iterations;
}

void TemperatureSteps::accept(const StepCoefficients& c, FlowState& state) {
  guess_.record(next_);
  older_.swap(old_);
  old_.swap(next_);
  state.temperature = solver_.heat().space().by_cells(old_);
  combine(state.heat_fluxes, 1 + c.pressure_lead, newest_fluxes_, -c.pressure_lead,
          previous_fluxes_.empty() ? newest_fluxes_ : previous_fluxes_);
  previous_fluxes_.swap(newest_fluxes_);
}
} // namespace emapr
