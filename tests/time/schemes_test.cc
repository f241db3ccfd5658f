#include <emapr/time/schemes.h>

#include <gtest/gtest.h>

namespace emapr {

TEST(Schemes, AreExactOnParabolasWithUnequalSteps) {
  const auto parabola = [](double t) { return 1 + 2 * t + 3 * t * t; };
  const double step = 0.3;
  const double previous = 0.7;
  for (const TimeScheme scheme : {TimeScheme::bdf2, TimeScheme::crank_nicolson}) {
    const StepCoefficients c = step_coefficients(scheme, step, previous);
    const double t = c.theta * step;
    EXPECT_NEAR(c.derivative[0] * parabola(step) + c.derivative[1] * parabola(0) +
                    c.derivative[2] * parabola(-previous),
                2 + 6 * t, 1e-14);
    EXPECT_NEAR(c.lead * previous, t, 1e-15);
    EXPECT_NEAR(t + c.pressure_lead * (t + (1 - c.theta) * previous), step, 1e-15);
  }
}

} // namespace emapr
