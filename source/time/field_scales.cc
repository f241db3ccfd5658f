#include <emapr/time/field_scales.h>

#include <emapr/base/mpi.h>

#include <cmath>

namespace emapr {
namespace {

struct Moments {
  double mean, mean_square, largest_square;
};

/// Of a field less a level.
Moments moments_of(const Problem& problem, FieldId field, const Vector& values, double level = 0) {
  const Space& space = problem.space;
  const UnknownLayout& layout = problem.equations.field(field).layout;
  const int n_nodes = field == velocity_field ? space.sizes().n_outer_nodes : space.sizes().n_nodes;
  const int n = field == velocity_field ? space.sizes().first_face_unknown : n_nodes;
  const std::vector<Simd>& weights = field == velocity_field ? space.fluid() : problem.scalars[field - 1].capacity;
  Vector sums(3);
  double largest = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    if (weights[cell / simd_width][cell % simd_width] == 0)
      continue;
    double sum = 0;
    double sum_of_squares = 0;
    for (int i = 0; i < n; ++i) {
      const double value = values[layout.unknowns(cell)[i]] - level;
      sum += value;
      sum_of_squares += value * value;
    }
    sums[0] += space.volume(cell) * n_nodes;
    sums[1] += space.volume(cell) * sum;
    sums[2] += space.volume(cell) * sum_of_squares;
    largest = std::max(largest, sum_of_squares / n_nodes);
  }
  mpi::sum_each(sums, space.comm());
  return {sums[1] / sums[0], sums[2] / sums[0], mpi::max(largest, space.comm())};
}

} // namespace

double root_mean_square(const Problem& problem, FieldId field, const Vector& values) {
  return std::sqrt(moments_of(problem, field, values).mean_square);
}

Vector error_scales(const Case& settings, const Problem& problem, const FieldVectors& x, double velocity_round_off,
                    const std::vector<Interval>& ranges) {
  constexpr double share_of_peak = 0.05;
  constexpr double share_of_free_fall = 0.01;
  const double above_noise = 100 / settings.accuracy.tolerance;
  const Moments velocity = moments_of(problem, velocity_field, x[velocity_field]);
  Vector scales{std::max({std::sqrt(velocity.mean_square), share_of_peak * std::sqrt(velocity.largest_square),
                          above_noise * velocity_round_off})};
  for (const Scalar& scalar : problem.scalars) {
    Interval range = scalar.boundary.range(x[scalar.field]);
    const double level = (range.lower + range.upper) / 2;
    if (!ranges.empty() && std::isfinite(ranges[scalar.field - 1].upper - ranges[scalar.field - 1].lower))
      range.include(ranges[scalar.field - 1]);
    const double width = range.upper - range.lower;
    const Moments own = moments_of(problem, scalar.field, x[scalar.field], level);
    scales.push_back(std::max({std::sqrt(std::max(own.mean_square - own.mean * own.mean, 0.0)), share_of_peak * width,
                               above_noise / 10 * settings.solver.tolerance * std::abs(level)}));
    scales[velocity_field] =
        std::max(scales[velocity_field],
                 share_of_free_fall * std::sqrt(norm(scalar.buoyancy) * width * problem.space.measures().diameter));
  }
  return scales;
}

} // namespace emapr
