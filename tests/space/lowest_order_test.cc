#include "support/random_flow.h"

#include <emapr/space/lowest_order.h>
#include <emapr/space/point_sampler.h>

#include <set>

namespace emapr {

class LowestOrder : public OnRandomMesh {};
FOR_EACH_ELEMENT(LowestOrder);

// With a formulation that does not reconstruct, the samples are of the functions themselves.
TEST_P(LowestOrder, RaisingTheOrderKeepsTheValuesOnFaces) {
  const Mesh box = jittered_box(dim, 3, 1, MPI_COMM_WORLD);
  const Space lowest(box, {Formulation::skew, ElementKind::bubble, 1});
  const Space higher(box, {Formulation::skew, ElementKind::bubble, order});
  const Vector velocity = random_values(lowest, 4, lowest.n_cells());
  std::vector<Point> points;
  for (int i = 1; i < 20; ++i)
    points.emplace_back(0.05 * i, 0, dim == 3 ? std::fmod(0.613 * i, 1.0) : 0);
  const Vector expected = PointSampler(lowest, points).velocity(velocity);
  const Vector raised = PointSampler(higher, points).velocity(raise_order(lowest, velocity, higher));
  for (std::size_t i = 0; i < expected.size(); ++i)
    EXPECT_NEAR(raised[i], expected[i], 1e-12);
}

TEST_P(LowestOrder, SharedStarsWithACellInCommonHaveDifferentColours) {
  const std::vector<Star> stars = find_stars(space, walls.constraints(), star_members(space, space));
  const std::vector<bool> is_shared = space.exchange().shared_unknowns();
  std::set<std::pair<int, int>> taken;
  Vector colours(space.n_velocities());
  for (const Star& star : stars) {
    EXPECT_EQ(star.colour >= 0, is_shared[star.centre]);
    colours[star.centre] = star.colour;
    for (const Star::Visit& visit : star.visits)
      EXPECT_TRUE(star.colour < 0 || taken.emplace(visit.cell, star.colour).second);
  }
  space.exchange().sum_shared(colours);
  const Vector holders = space.exchange().holders();
  for (const Star& star : stars)
    EXPECT_EQ(colours[star.centre], holders[star.centre] * star.colour);
}

} // namespace emapr
