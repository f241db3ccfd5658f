#include <emapr/input/keys/keys.h>
#include <emapr/input/sections/sections.h>

#include <algorithm>
#include <map>

namespace emapr {
namespace {

/// The keys that only some types take: this one, and those that fix the same.
const std::map<std::string, BoundaryType>& types_by_key() {
  static const std::map<std::string, BoundaryType> types{{"velocity", BoundaryType::velocity},
                                                         {"flow rate", BoundaryType::velocity},
                                                         {"period", BoundaryType::velocity},
                                                         {"pressure", BoundaryType::pressure},
                                                         {"partner", BoundaryType::periodic}};
  return types;
}

} // namespace

bool takes_key(BoundaryType type, const std::string& name) {
  const auto found = types_by_key().find(name);
  return found == types_by_key().end() || fixed_by(found->second) == fixed_by(type);
}

BoundaryCondition read_condition(const Parameters& parameters, const TitledSubsection& subsection,
                                 const std::filesystem::path& folder, double end) {
  const auto value = [&](const std::string& name) {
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
  condition.flow_rate = read_flow_rate(value("flow rate"), value("period"), folder, end);
  condition.pressure = value("pressure").field();
  condition.partner = value("partner").text();
  condition.partner_origin = value("partner").origin();
  return condition;
}

} // namespace emapr
