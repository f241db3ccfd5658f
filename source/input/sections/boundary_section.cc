#include <emapr/input/keys/keys.h>
#include <emapr/input/sections/sections.h>

#include <algorithm>
#include <map>

namespace emapr {
namespace {

/// The keys that only some types take: this one, and those that fix the same.
const std::map<std::string, BoundaryType>& types_by_key() {
  static const std::map<std::string, BoundaryType> types{
      {"velocity", BoundaryType::velocity},         {"flow rate", BoundaryType::velocity},
      {"profile", BoundaryType::velocity},          {"pressure", BoundaryType::pressure},
      {"resistance", BoundaryType::outflow},        {"compliance", BoundaryType::outflow},
      {"distal resistance", BoundaryType::outflow}, {"initial pressure", BoundaryType::outflow},
      {"partner", BoundaryType::periodic}};
  return types;
}

using KeyValues = std::function<Value(const std::string&)>;

InletSettings read_inlet(const Value& profile, const Case& input) {
  const InletKind kind = profile.is_set() ? profile.choice<InletKind>() : InletKind::developed;
  if (kind != InletKind::womersley)
    return {kind};
  if (input.time.is_steady())
    return {InletKind::developed};
  if (input.physics.viscosity_law.is_set())
    profile.origin().refuse("Womersley's profile needs a 'kinematic viscosity' that is one number. Choose the profile "
                            "'developed', which follows the flow rate without delay.");
  return {kind, input.physics.viscosity, input.time.step};
}

void read_pressure(const KeyValues& value, const Case& input, BoundaryCondition& condition) {
  const Value pressure = value("pressure");
  if (names_a_table(pressure)) {
    condition.pressure_table = read_waveform(pressure, value("period"), input.file.parent_path(), input.time.end);
    if (is_flow_file(condition.pressure_table.table_file))
      pressure.origin().refuse("a .flow file holds flow rates. Give a table of pressures the ending .csv.");
    const auto of_time = std::make_shared<const std::function<double(double)>>(condition.pressure_table);
    condition.pressure = {{Expression(of_time)}, pressure.origin()};
  } else {
    condition.pressure = one_component(pressure.field(), "pressure");
  }
  condition.pressure = condition.pressure.scaled(1 / input.physics.density);
}

Circuit read_circuit(const KeyValues& value, const Field& pressure, double density) {
  const auto element = [&](const char* name) { return value(name).is_set() ? value(name).non_negative() : 0; };
  Circuit circuit{element("resistance") / density, element("compliance") * density,
                  element("distal resistance") / density};
  if (const Value initial = value("initial pressure"); initial.is_set())
    circuit.initial_pressure = initial.number() / density;
  if (circuit.compliance > 0 && circuit.distal_resistance == 0)
    value("compliance").origin().refuse("a compliance needs a 'distal resistance' above 0, through which it drains.");
  if (circuit.compliance > 0 && (pressure.variables() & position_variables) != 0)
    pressure.origin.refuse("behind a 'compliance' there is one pressure, which may depend on t alone.");
  return circuit;
}

} // namespace

bool takes_key(BoundaryType type, const std::string& name) {
  const auto found = types_by_key().find(name);
  return found == types_by_key().end() || fixed_by(found->second) == fixed_by(type);
}

BoundaryCondition read_condition(const Parameters& parameters, const TitledSubsection& subsection, const Case& input) {
  const KeyValues value = [&](const std::string& name) {
    return parameters[KeyPath{boundary_section, subsection.title, name}.text()];
  };
  BoundaryCondition condition;
  condition.title = subsection.title;
  condition.origin = subsection.origin;
  const BoundaryType type = condition.type = value("type").choice<BoundaryType>();

  for (const auto& [name, owner] : types_by_key())
    if (!takes_key(type, name) && value(name).is_set())
      value(name).origin().refuse("the type '" + to_string(type) + "' takes no " + name +
                                  ". Remove it or leave it empty, or set 'type = " + to_string(owner) + "'.");

  const auto needed_by = [&](BoundaryType owner, const std::string& name, const std::string& alternative) {
    if (type == owner && !value(name).is_set())
      value(name).origin().refuse("the type '" + to_string(type) + "' needs this key. Write 'set " + name + " = ...'" +
                                  alternative + ".");
  };
  if (!value("flow rate").is_set())
    needed_by(BoundaryType::velocity, "velocity", ", or 'set flow rate = ...'");
  else if (value("velocity").is_set())
    value("flow rate").origin().refuse("a boundary has either a velocity or a flow rate. Remove one of them.");
  needed_by(BoundaryType::pressure, "pressure", "");

  condition.velocity = value("velocity").field();
  condition.flow_rate = read_waveform(value("flow rate"), value("period"), input.file.parent_path(), input.time.end);
  condition.inlet = read_inlet(value("profile"), input);
  read_pressure(value, input, condition);
  if (value("period").is_set() && !condition.waveform().is_set())
    value("period").origin().refuse("only a 'flow rate' has a period, or a table of pressures. Remove it.");
  condition.circuit = read_circuit(value, condition.pressure, input.physics.density);
  condition.partner = value("partner").text();
  condition.partner_origin = value("partner").origin();
  return condition;
}

} // namespace emapr
