// The subsection `scalars`, and the keys of heat, which stand in several others.
#include <emapr/base/text.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/sections/sections.h>

namespace emapr {
namespace {

/// Where a scalar has its keys.
struct ScalarKeys {
  std::string name, diffusivity, source, expansion, reference, transport, initial, exact;
};

const ScalarKeys heat_keys{"temperature",
                           "physical properties/thermal diffusivity",
                           "physical properties/heat source",
                           "physical properties/thermal expansion",
                           "physical properties/reference temperature",
                           "discretization/heat transport",
                           "initial conditions/temperature",
                           "exact solution/temperature"};

ScalarKeys keys_of(const std::string& name) {
  const auto path = [&](const char* key) { return KeyPath{scalar_section, name, key}.text(); };
  return {name,
          path("diffusivity"),
          path("source"),
          path("expansion"),
          path("reference value"),
          path("transport"),
          path("initial value"),
          path("exact solution")};
}

void refuse_keys_of_heat(const Parameters& parameters, const Statements& statements) {
  std::vector paths{heat_keys.expansion, heat_keys.reference, heat_keys.source, heat_keys.initial, heat_keys.exact};
  if (statements.scalar_names().empty())
    paths.emplace_back("physical properties/gravity");
  for (const TitledSubsection& boundary : statements.subsections_of(boundary_section))
    for (const char* name : {"temperature", "heat flux"})
      paths.push_back(KeyPath{boundary_section, boundary.title, name}.text());
  for (const std::string& path : paths)
    if (const Value value = parameters[path]; value.is_set())
      value.origin().refuse("this key belongs to heat, which is off. Set 'thermal diffusivity' in the subsection "
                            "'physical properties', or remove this key.");
}

std::vector<ScalarKeys> keys_of_scalars(const Parameters& parameters, const Statements& statements) {
  std::vector<ScalarKeys> all;
  if (parameters[heat_keys.diffusivity].is_set())
    all.push_back(heat_keys);
  else
    refuse_keys_of_heat(parameters, statements);
  for (const std::string& name : statements.scalar_names())
    all.push_back(keys_of(name));
  return all;
}

} // namespace

Field one_component(Field field, const std::string& noun) {
  if (field.components.size() > 1)
    field.origin.refuse(format("has %zu components, but a %s has one. Give one expression, with no semicolon.",
                               field.components.size(), noun.c_str()));
  return field;
}

// Without heat the name is still known, so that the refusal can give the cause.
Field read_law(const Value& value, const std::string& noun, const PhysicalProperties& physics, Definitions variables) {
  const auto n_scalars = static_cast<int>(physics.scalars.size());
  for (int s = 0; s < n_scalars; ++s)
    variables.emplace(physics.scalars[s].name, Expression(scalar_variable(s)));
  variables.emplace("temperature", Expression(scalar_variable(n_scalars)));
  Field law = one_component(value.field(variables), noun);
  if ((law.variables() & bit_of(scalar_variable(n_scalars))) != 0)
    value.origin().refuse("there is no temperature, since heat is off. Set 'thermal diffusivity'.");
  return law;
}

Field read_diffusivity(const Value& value, const std::string& name, const Case& input) {
  Field law = read_law(value, "diffusivity", input.physics);
  if (law.variables() == 0 && value.non_negative() == 0 && input.time.is_steady())
    value.origin().refuse("without diffusion, the data do not determine a steady " + name +
                          ". Set it above 0, or run in time.");
  return law;
}

void name_scalars(const Parameters& parameters, const Statements& statements, PhysicalProperties& physics) {
  for (const ScalarKeys& keys : keys_of_scalars(parameters, statements))
    physics.scalars.push_back({keys.name});
}

void read_scalars(const Parameters& parameters, Case& result) {
  const auto number = [&](const std::string& path) {
    return parameters[path].is_set() ? parameters[path].number() : 0;
  };
  for (ScalarProperties& scalar : result.physics.scalars) {
    const ScalarKeys keys = scalar.is_temperature() ? heat_keys : keys_of(scalar.name);
    const std::string noun = scalar.is_temperature() ? scalar.name : "scalar";
    scalar.diffusivity = read_diffusivity(parameters[keys.diffusivity], scalar.name, result);
    scalar.source = read_law(parameters[keys.source], scalar.content_name() + " source", result.physics);
    scalar.expansion = number(keys.expansion);
    scalar.reference = number(keys.reference);
    scalar.transport = parameters[keys.transport].choice<Transport>();
    result.initial.scalars.push_back(one_component(parameters[keys.initial].field(), noun));
    result.exact.scalars.push_back(one_component(parameters[keys.exact].field(), noun));

    for (BoundaryCondition& condition : result.boundary_conditions) {
      const std::string flux_name = scalar.content_name() + " flux";
      const Value value = parameters[KeyPath{boundary_section, condition.title, scalar.name}.text()];
      const Value flux = parameters[KeyPath{boundary_section, condition.title, flux_name}.text()];
      for (const Value* given : {&value, &flux})
        if (given->is_set() && condition.type == BoundaryType::periodic)
          given->origin().refuse("on a periodic boundary the " + scalar.name + " is periodic too. Remove this key.");
      if (value.is_set() && flux.is_set())
        flux.origin().refuse("a boundary has either a " + scalar.name + " or a " + flux_name + ". Remove one of them.");
      condition.scalars.push_back({one_component(value.field(), noun), read_law(flux, flux_name, result.physics)});
    }
  }
}

} // namespace emapr
