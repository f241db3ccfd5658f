#include <emapr/time/schemes.h>
#include <emapr/time/time_grid.h>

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

TEST(TimeGrid, LandsOnTheEnd) {
  const TimeGrid even({{}, {}, 0.04, 0.24});
  EXPECT_EQ(even.n_steps(), 6);
  EXPECT_EQ(even.time(6), 0.24);
  EXPECT_EQ(even.length(6), 0.04);

  const TimeGrid uneven({{}, {}, 0.04, 0.25});
  EXPECT_EQ(uneven.n_steps(), 7);
  EXPECT_NEAR(uneven.length(7), 0.01, 1e-15);
}

TEST(TimeGrid, HasOutputAtEachMultipleOfAnInterval) {
  const TimeGrid grid({{}, {}, 0.1, 1});
  std::vector<int> due;
  for (int step = 0; step <= grid.n_steps(); ++step)
    if (grid.is_due(step, 0.3))
      due.push_back(step);
  EXPECT_EQ(due, (std::vector{0, 3, 6, 9, 10}));
}

} // namespace emapr
