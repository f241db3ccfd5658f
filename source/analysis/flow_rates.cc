#include <emapr/analysis/flow_rates.h>
#include <emapr/statistics/integrator.h>

namespace emapr {
namespace {

double ratio_or_zero(double a, double b) {
  return b > 0 ? a / b : 0;
}

// A wave takes about the time in which the flow passes the region of its dissipation. It feeds on the shear, and is no
// quicker than that. The first mean of the shear misses thin layers, and the second overrates singular corners.
FlowRates rates_of_shear(const Space& space, const Vector& velocity) {
  enum { shear, shear2, shear4, speed2, speed4, moment, n_sums = moment + 3 };
  const int dim = space.dim();
  Integrator integrator(space, 2 * space.sizes().order);
  const Vector sums = integrator.integrate<n_sums>(velocity, [&](CellValues& values, int) {
    return [dim, gradients = values.gradient(), u = values.velocity(), x = values.positions()](std::ptrdiff_t q) {
      const Simd square = sum_of_squares(gradients + q * dim * dim, dim * dim);
      const Simd energy = sum_of_squares(u + q * dim, dim);
      std::array<Simd, n_sums> terms{Simd{}, square, square * square, energy, energy * energy};
      for (int lane = 0; lane < simd_width; ++lane)
        terms[shear][lane] = std::sqrt(square[lane]);
      for (int c = 0; c < dim; ++c)
        terms[moment + c] = square * x[q * dim + c];
      return terms;
    };
  });
  if (sums[shear2] == 0)
    return {0, 0};
  const Vector spread = integrator.integrate<1>(velocity, [&](CellValues& values, int) {
    return [&, gradients = values.gradient(), x = values.positions()](std::ptrdiff_t q) {
      Simd distance{};
      for (int c = 0; c < dim; ++c)
        distance +=
            (x[q * dim + c] - sums[moment + c] / sums[shear2]) * (x[q * dim + c] - sums[moment + c] / sums[shear2]);
      for (int lane = 0; lane < simd_width; ++lane)
        distance[lane] = std::sqrt(distance[lane]);
      return std::array{distance * sum_of_squares(gradients + q * dim * dim, dim * dim)};
    };
  });
  const double speed = std::sqrt(ratio_or_zero(sums[speed4], sums[speed2]));
  return {1.5 * ratio_or_zero(speed * sums[shear2], spread[0]),
          std::min(6 * sums[shear2] / sums[shear], std::sqrt(sums[shear4] / sums[shear2]))};
}

/// The mean slope of a scalar's sources and wall fluxes by itself.
double rate_of_reaction(const SteadyEquations& equations, const Scalar& scalar) {
  const auto total = [&](Role role) {
    const double* diagonal = equations.diagonal(role).data() + equations.layout().offset(scalar.field);
    return mpi::sum(std::accumulate(diagonal, diagonal + scalar.space.numbering().n_owned, 0.0,
                                    [](double sum, double entry) { return sum + std::abs(entry); }),
                    scalar.space.comm());
  };
  return scalar.regulates_itself() ? total(Role::source) / total(Role::mass) : 0;
}

} // namespace

FlowRates flow_rates(const SteadyEquations& equations, const PhysicalProperties& physics) {
  const Problem& problem = equations.problem();
  const MeshMeasures& measures = problem.space.measures();
  // About the wave number of the slowest mode of diffusion.
  const double number =
      std::max(std::reduce(measures.boundary_areas.begin(), measures.boundary_areas.end()) / measures.volume,
               3 / measures.diameter);
  FlowRates rates = rates_of_shear(problem.space, equations.point().fields[velocity_field]);
  const auto add = [&](double typical, double highest) {
    rates = {std::max(rates.typical, typical), std::max({rates.highest, highest, 3 * typical, 3 * rates.typical})};
  };
  add(problem.equations.field(velocity_field).diffusivity * number * number, 0);
  const double coriolis = problem.space.dim() == 3 ? 2 * norm(physics.rotation) : 0;
  add(coriolis / 3, coriolis);
  for (const Scalar& scalar : problem.scalars) {
    const double buoyancy = std::sqrt(norm(scalar.buoyancy) * equations.scales()[scalar.field] * number);
    add(buoyancy / 4, buoyancy);
    // The last pole of the search is a quarter of the highest rate, and must not be a uniform reaction's eigenvalue.
    add(0, 5 * rate_of_reaction(equations, scalar));
  }
  return rates;
}

} // namespace emapr
