// f = u_t + (u·∇)u + ∇p/ρ − ∇·(2ν ε(u)) + 2Ω × u + Σ β (θ − θ₀) g, for the exact u, p and θ.
#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/input/sections/sections.h>

#include <algorithm>

namespace emapr {
namespace {

void check_derivable(const Case& input, const Origin& origin) {
  const VariableSet of_law = input.physics.viscosity_law.variables();
  std::vector fields = input.exact.scalars;
  fields.insert(fields.end(), {input.exact.velocity, input.exact.pressure, input.physics.viscosity_law});
  for (const Field& field : fields)
    if (field.function)
      origin.refuse("this needs a formula for '" + field.origin.key + "', since a function has no derivatives.");
  if (input.exact.velocity.components.size() < 2)
    origin.refuse("this needs 'exact solution/velocity', with a component for each axis.");
  for (int s = 0; s < static_cast<int>(input.physics.scalars.size()); ++s)
    if (const ScalarProperties& scalar = input.physics.scalars[s];
        (input.physics.is_buoyant(scalar) || (of_law & bit_of(scalar_variable(s))) != 0) &&
        !input.exact.scalars[s].is_set())
      origin.refuse(
          "the " + scalar.name + " acts on the flow, so this needs '" +
          (scalar.is_temperature() ? "exact solution/temperature" : "scalars/" + scalar.name + "/exact solution") +
          "'.");
  if ((of_law & bit_of(Variable::cell_size)) != 0 ||
      std::any_of(input.regions.begin(), input.regions.end(),
                  [](const auto& one) { return one.type == RegionType::porous; }))
    origin.refuse("no formula gives the force with a porous region, or with a viscosity that depends on 'cell_size'.");
}

} // namespace

Field derived_force(const Case& input, const Origin& origin) {
  check_derivable(input, origin);
  const PhysicalProperties& physics = input.physics;
  FormulaGraph graph;
  const Formula zero{&graph, graph.number(0)};
  const auto component = [&](const Field& field, std::size_t c) {
    return c < field.components.size() ? Formula{&graph, field.components[c].copy_into(graph)} : zero;
  };
  const auto slope = [](const Formula& formula, int axis) { return derivative(formula, static_cast<Variable>(axis)); };
  const auto dim = static_cast<int>(input.exact.velocity.components.size());
  const std::array u{component(input.exact.velocity, 0), component(input.exact.velocity, 1),
                     component(input.exact.velocity, 2)};
  const auto twice_strain = [&](int c, int e) { return slope(u[c], e) + slope(u[e], c); };
  std::map<Variable, FormulaGraph::Node> exact;
  Formula expansion = zero;
  for (int s = 0; s < static_cast<int>(physics.scalars.size()); ++s) {
    const Formula scalar = component(input.exact.scalars[s], 0);
    exact[scalar_variable(s)] = scalar.node;
    expansion = expansion + physics.scalars[s].expansion * (scalar - zero.number(physics.scalars[s].reference));
  }

  Formula viscosity = zero.number(physics.viscosity);
  if (physics.viscosity_law.is_set()) {
    Formula square = zero;
    for (int i = 0; i < dim * dim; ++i)
      square = square + 0.5 * twice_strain(i / dim, i % dim) * twice_strain(i / dim, i % dim);
    // The root has no derivative at 0, where a smooth law has none to take.
    exact[Variable::shear_rate] =
        graph.apply(Operation::choose, square.node, function_of("sqrt", square).node, zero.node);
    viscosity.node = physics.viscosity_law.components.front().copy_into(graph, exact);
  }

  Field force{{}, origin};
  for (int c = 0; c < dim; ++c) {
    const int next = (c + 1) % 3;
    const int last = (c + 2) % 3;
    Formula sum = derivative(u[c], Variable::t) + 1 / physics.density * slope(component(input.exact.pressure, 0), c) +
                  2 * (physics.rotation[next] * u[last] - physics.rotation[last] * u[next]) +
                  physics.gravity[c] * expansion;
    for (int e = 0; e < dim; ++e)
      sum = sum + u[e] * slope(u[c], e) - slope(viscosity * twice_strain(c, e), e);
    force.components.emplace_back(graph, sum.node);
  }
  return force;
}

} // namespace emapr
