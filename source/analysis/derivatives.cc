#include <emapr/analysis/derivatives.h>
#include <emapr/analysis/goal.h>
#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/read_case.h>

namespace emapr {
namespace {

/// g − zᵀF, for other values of the constants.
class Lagrangian {
public:
  Lagrangian(const Instance& instance, SteadyEquations& equations) : instance_(instance), point_(equations.point()) {
    GoalFunctional goal(instance.settings, equations.problem());
    adjoint_ = equations.solve(goal.gradient(equations), instance.settings.solver.tolerance, Action::transposed);
    equations.problem().solver.release();
    middle_ = value(goal, equations);
  }

  double derivative(const VariedConstant& constant) const {
    constexpr double step_at_zero = 1e-6;
    const double here = instance_.settings.constants.at(constant.name);
    double step = here != 0 ? 1e-4 * std::abs(here) : step_at_zero;
    double slope = difference_quotient(constant, step, true);
    // Rounding swallows the step of a constant that is nearly 0 beside what it is added to. A longer one counts if it
    // agrees with the last, as far as that could tell.
    const double rounding = 1e-13 * std::abs(middle_);
    try {
      for (; step < step_at_zero && std::abs(slope) * step < 1e4 * rounding; step *= 100) {
        const double sharper = difference_quotient(constant, 100 * step, false);
        if (!(std::abs(sharper - slope) * step <= rounding))
          break;
        slope = sharper;
      }
    } catch (const InputError&) {
      return slope;
    }
    return slope;
  }

private:
  double difference_quotient(const VariedConstant& constant, double step, bool warns) const {
    const double here = instance_.settings.constants.at(constant.name);
    // A constant may be at the end of its range, as a resistance of 0 is.
    std::optional<double> below;
    try {
      below = value_at(constant, here - step);
    } catch (const InputError&) {
      return (4 * value_at(constant, here + step) - 3 * middle_ - value_at(constant, here + 2 * step)) / (2 * step);
    }
    const double above = value_at(constant, here + step);
    const double bend = std::abs(above - 2 * middle_ + *below);
    if (warns && bend > 0.05 * std::abs(above - *below) && bend > 1e-6 * std::abs(middle_))
      instance_.log.warning(format("the goal is not smooth in '%s': its slope is %.6g below %g, and %.6g above. The "
                                   "derivative is the mean of the two.",
                                   constant.name.c_str(), (middle_ - *below) / step, here, (above - middle_) / step));
    return (above - *below) / (2 * step);
  }

  double value(GoalFunctional& goal, const SteadyEquations& equations) const {
    return goal.value(equations) + equations.dot(adjoint_, equations.residual());
  }

  double value_at(const VariedConstant& constant, double number) const {
    Instance other(with_constant(instance_.settings, constant, number, instance_.problem->mesh.comm), instance_,
                   constant);
    GoalFunctional goal(other.settings, *other.problem);
    return value(goal, SteadyEquations(*other.problem, point_));
  }

  const Instance& instance_;
  const SteadyPoint& point_;
  Vector adjoint_;
  double middle_;
};

} // namespace

Vector find_derivatives(const Instance& instance, SteadyEquations& equations) {
  const Lagrangian lagrangian(instance, equations);
  Vector derivatives;
  for (const VariedConstant& constant : instance.settings.accuracy.derivatives)
    derivatives.push_back(constant.keys.empty() ? 0 : lagrangian.derivative(constant));
  return derivatives;
}

} // namespace emapr
