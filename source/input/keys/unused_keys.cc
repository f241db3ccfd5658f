#include <emapr/input/keys/unused_keys.h>

#include <emapr/errors.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/keys/parameters.h>
#include <emapr/input/text/spelling.h>

#include <algorithm>

namespace emapr {
namespace {

/// The keys at these paths have no effect if the case is so.
struct UnusedRule {
  std::vector<std::string> paths;
  bool holds;
  std::string cause;
};

bool starts_at_rest(const Case& settings) {
  const auto& conditions = settings.boundary_conditions;
  return settings.initial.is_at_rest() &&
         std::all_of(conditions.begin(), conditions.end(),
                     [](const BoundaryCondition& one) { return one.velocity.is_zero() && !one.flow_rate.is_set(); });
}

bool has_scalar_laws(const Case& settings) {
  VariableSet variables = 0;
  for (const ScalarProperties& scalar : settings.physics.scalars)
    variables |= scalar.diffusivity.variables() | scalar.source.variables();
  for (const RegionSettings& region : settings.regions)
    variables |= region.thermal_diffusivity.variables() | region.heat_source.variables();
  for (const BoundaryCondition& condition : settings.boundary_conditions)
    for (const ScalarCondition& scalar : condition.scalars)
      variables |= scalar.flux.variables();
  return (variables & scalar_variables) != 0;
}

// Keys that cannot go together at all, as those of heat without heat, are refused where they are read.
std::vector<UnusedRule> unused_rules(const Case& settings) {
  const bool is_steady = settings.time.is_steady();
  const PhysicalProperties& physics = settings.physics;
  const auto expands = [](const ScalarProperties& scalar) { return scalar.expansion != 0; };
  const Discretization& method = settings.discretization;
  const std::vector<BoundaryCondition>& conditions = settings.boundary_conditions;
  const auto is_no_slip = [](const BoundaryCondition& one) { return one.fixes() == Fixes::rest; };
  // clang-format off
  std::vector<UnusedRule> rules{
      {{"mesh/wall layers"}, std::none_of(conditions.begin(), conditions.end(), is_no_slip),
       "no boundary has the type 'no slip'"},
      {{"physical properties/thermal expansion"}, norm(physics.gravity) == 0,
       "there is no 'gravity', and so no buoyancy"},
      {{"physical properties/gravity"}, std::none_of(physics.scalars.begin(), physics.scalars.end(), expands),
       "it acts only through buoyancy, and there is no 'thermal expansion' or 'expansion'"},
      {{"physical properties/reference temperature"}, !physics.has_heat() || !physics.is_buoyant(physics.scalars[0]),
       "there is no buoyancy, which needs 'thermal expansion' and 'gravity'"},
      {{"initial conditions/projection"}, starts_at_rest(settings),
       "the fluid starts at rest"},
      {{"discretization/alpha"}, method.formulation != Formulation::emapr || method.element != ElementKind::bubble,
       "only the formulation 'emapr' on the element 'bubble' has it"},
      {{"time/step", "time/end", "time/max cfl", "output/statistics interval", "output/average from"}, is_steady,
       "the run is steady"},
      {{"output/field interval"}, is_steady && settings.output.field_interval.has_value(),
       "a steady run writes its fields once"},
      {{"stability/modes", "stability/near", "stability/adjoint", "accuracy/goal", "accuracy/derivatives"}, !is_steady,
       "the run is not steady"},
      {{"stability/near", "stability/adjoint"},
       is_steady && settings.stability.n_modes == 0 && !settings.study.finds_onset,
       "there are no 'modes'"},
      {{"accuracy/max unknowns"}, !settings.accuracy.adapts(),
       "there is no 'tolerance'"},
      {{"initial conditions/mode amplitude"}, settings.initial.mode == 0,
       "there is no 'mode'"},
      {{"solver/nonlinear tolerance"}, !is_steady && !iterates(settings.time.convection) && !has_scalar_laws(settings),
       "only a steady run, 'time/convection = picard' or 'newton', and laws of the scalars iterate"},
  };
  // clang-format on
  for (const BoundaryCondition& condition : settings.boundary_conditions)
    if (const auto& formula = condition.flow_rate.formula)
      rules.push_back({{KeyPath{boundary_section, condition.title, "period"}.text()},
                       is_steady || !formula->depends_on_time(),
                       is_steady ? "the run is steady" : "the 'flow rate' does not depend on t"});
  for (const BoundaryCondition& condition : conditions) {
    const auto path = [&](const char* name) { return KeyPath{boundary_section, condition.title, name}.text(); };
    rules.push_back({{path("initial pressure")},
                     condition.circuit.compliance == 0 || is_steady,
                     is_steady ? "the run is steady" : "there is no 'compliance'"});
    rules.push_back({{path("profile")}, !condition.flow_rate.is_set(), "there is no 'flow rate'"});
  }
  for (const RegionSettings& region : settings.regions) {
    const auto path = [&](const char* name) { return KeyPath{region_section, region.title, name}.text(); };
    rules.push_back({{path("permeability"), path("inertial resistance")},
                     region.type != RegionType::porous,
                     "the region is not 'porous'"});
    rules.push_back({{path("thermal diffusivity"), path("heat capacity"), path("heat source")},
                     region.type != RegionType::solid || !physics.has_heat(),
                     physics.has_heat() ? "the region is not 'solid'" : "heat is off"});
  }
  for (const ScalarProperties& scalar : physics.scalars)
    if (const auto path =
            [&](const char* name) {
              return KeyPath{scalar_section, scalar.name, name}.text();
            };
        !scalar.is_temperature())
      rules.push_back({{path("expansion"), path("reference value")},
                       !physics.is_buoyant(scalar),
                       "there is no buoyancy, which needs 'expansion' and 'gravity'"});
  return rules;
}

/// Also in another spelling, as 1.0 for 1 and "0; 0" for 0.
bool is_at_default(const Value& value, const Default& fallback) {
  if (!value.is_set() || value.text() == fallback.text)
    return true;
  try {
    if (!fallback.text.empty() && value.says(fallback.text))
      return true;
    if (fallback.description != "0")
      return value.number() == evaluate_number(fallback.text, {}, {});
    for (const Value& group : value.groups())
      for (const Value& entry : group.list())
        if (entry.number() != 0)
          return false;
    return true;
  } catch (const InputError&) {
    // One of the two is no number. A key without effect need not even be valid.
    return false;
  }
}

std::vector<std::string> warnings_by_rules(const Case& settings, const std::vector<UnusedRule>& rules) {
  std::vector<std::string> warnings;
  std::optional<Parameters> values;
  for (const UnusedRule& rule : rules)
    for (const std::string& path : rule.paths) {
      const Origin& origin = settings.origins.at(path);
      if (!rule.holds || settings.given_keys.count(path) == 0)
        continue;
      try {
        if (!values)
          values.emplace(read_statements(settings.values_in_force, settings.file), settings.given);
        if (!is_at_default((*values)[path], key_at(path).fallback))
          warnings.push_back(origin.message("this key has no effect, since " + rule.cause + "."));
      } catch (const InputError&) {
        // It is a required key that was set to nothing.
        continue;
      }
    }
  return warnings;
}

} // namespace

std::vector<std::string> unused_keys(const Case& settings) {
  return warnings_by_rules(settings, unused_rules(settings));
}

std::optional<std::string> unused_key(const Case& settings, const std::string& path, const std::string& cause) {
  const std::vector<std::string> warnings = warnings_by_rules(settings, {{{path}, true, cause}});
  return warnings.empty() ? std::nullopt : std::optional(warnings[0]);
}

std::vector<std::string> unused_conditions(const Case& settings, const std::vector<BoundaryCondition>& in_force) {
  std::vector<std::string> warnings;
  for (const BoundaryCondition& condition : settings.boundary_conditions)
    if (std::none_of(in_force.begin(), in_force.end(),
                     [&](const BoundaryCondition& taken) { return taken.title == condition.title; }))
      warnings.push_back(
          condition.origin.message(fold_case(condition.title) == "default"
                                       ? "this subsection has no effect, since every boundary is named in another."
                                       : "this subsection has no effect, since its boundaries touch only solids."));
  return warnings;
}

} // namespace emapr
