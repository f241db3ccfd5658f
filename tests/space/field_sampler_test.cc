#include "support/random_flow.h"

#include <emapr/base/text.h>
#include <emapr/space/cell_values.h>
#include <emapr/space/field_sampler.h>

namespace emapr {
namespace {

void expect_sampled_as_written(const Field& field, std::size_t n_kept) {
  constexpr int n_points = 37;
  std::mt19937 engine(5);
  std::vector<Simd> positions(std::size_t{2} * n_points);
  for (Simd& coordinate : positions)
    for (int lane = 0; lane < simd_width; ++lane)
      coordinate[lane] = std::uniform_real_distribution<>(-1, 1)(engine);
  FieldSampler sampler(field, 2, 2);
  EXPECT_EQ(sampler.n_kept(), n_kept);
  std::vector<Simd> values(positions.size());
  for (const double t : {0.3, 1.1}) {
    sampler.sample(3, simd_width - 1, positions.data(), n_points, t, values.data());
    for (int q = 0; q < n_points; ++q)
      for (int lane = 0; lane < simd_width; ++lane) {
        const Point wanted = lane < simd_width - 1 ? field(point_of(positions.data(), 2, q, lane), t) : Point();
        EXPECT_LT(norm(point_of(values.data(), 2, q, lane) - wanted), 1e-12);
      }
  }
}

TEST(FieldSampler, KeepsOnlyTheDearPartsWithoutTime) {
  std::string standing = "0";
  std::string travelling = "0";
  for (int k = 1; k <= 30; ++k) {
    standing += format(" + cos(t)*sin(%d*x + z)*(y - sin(t))", k);
    travelling += format(" + sin(%d*x - t)", k);
  }
  expect_sampled_as_written(make_field({standing, "t"}), 2);
  expect_sampled_as_written(make_field({travelling, "x"}), 0);
  expect_sampled_as_written(make_field({"if(x > 0, sqrt(x)*t, y)"}), 0);
}

} // namespace
} // namespace emapr
