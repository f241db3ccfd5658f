#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/time/perturbation.h>

#include <cmath>
#include <functional>
#include <random>

namespace emapr {
namespace {

/// Plane waves without divergence, as in Kraichnan's field. Each octave of wavelengths, from half the domain down to
/// what the mesh resolves well, has the same energy.
Field noise_field(double speed, const Space& space) {
  constexpr int n_waves = 48;
  const double two_pi = 2 * std::acos(-1.0);
  const int dim = space.dim();
  const double longest = space.measures().diameter / 2;
  const double shortest = std::min(longest, 12 * space.first_cell_size() / space.sizes().order);
  // The standard fixes this engine's numbers, but not those of its distributions.
  std::mt19937_64 engine(1); // NOLINT(cert-msc32-c,cert-msc51-cpp): a run must be repeatable
  const auto uniform = [&] { return 0x1p-64 * static_cast<double>(engine()); };
  const auto direction = [&] {
    const double z = dim == 3 ? 2 * uniform() - 1 : 0;
    const double angle = two_pi * uniform();
    return Point(std::sqrt(1 - z * z) * std::cos(angle), std::sqrt(1 - z * z) * std::sin(angle), z);
  };
  FormulaGraph graph;
  const Formula zero{&graph, graph.number(0)};
  std::array sums{zero, zero, zero};
  for (int wave = 0; wave < n_waves; ++wave) {
    const Point along = direction();
    const Point across = cross(along, dim == 3 ? direction() : Point(0, 0, 1));
    const double number = two_pi / longest * std::pow(longest / shortest, uniform());
    Formula phase = zero.number(two_pi * uniform());
    for (int c = 0; c < dim; ++c)
      phase = phase + number * along[c] * Formula{&graph, graph.variable(static_cast<Variable>(c))};
    for (int c = 0; c < dim; ++c)
      sums[c] = sums[c] + speed * std::sqrt(2.0 / n_waves) * across[c] / norm(across) * function_of("sin", phase);
  }
  Field field;
  for (int c = 0; c < dim; ++c)
    field.components.emplace_back(graph, sums[c].node);
  return field;
}

Expression sum_of(const Expression& a, const Expression& b) {
  FormulaGraph graph;
  const FormulaGraph::Node first = a.copy_into(graph);
  return {graph, graph.apply(Operation::add, first, b.copy_into(graph))};
}

void add_to(Field& field, const Field& other) {
  if (other.is_zero())
    return;
  if (field.is_zero()) {
    field = other;
    return;
  }
  if (field.function || other.function) {
    field = {{}, field.origin, [a = field, b = other](int dim, const std::vector<Point>& points, double t) {
               std::vector<Point> sums = a.at(dim, points, t);
               const std::vector<Point> summands = b.at(dim, points, t);
               std::transform(sums.begin(), sums.end(), summands.begin(), sums.begin(), std::plus());
               return sums;
             }};
    return;
  }
  for (std::size_t c = 0; c < field.components.size(); ++c)
    field.components[c] = sum_of(field.components[c], other.components.at(c));
}

} // namespace

InitialConditions perturbed(InitialConditions initial, const Space& space) {
  add_to(initial.velocity, std::exchange(initial.perturbation, {}));
  if (initial.noise > 0)
    add_to(initial.velocity, noise_field(std::exchange(initial.noise, 0), space));
  return initial;
}

} // namespace emapr
