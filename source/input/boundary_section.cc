#include <emapr/input/keys.h>
#include <emapr/input/sections.h>

namespace emapr {

BoundaryCondition read_condition(const Parameters& parameters, const BoundarySubsection& subsection,
                                 const std::filesystem::path& folder, double end) {
  const auto value = [&](const std::string& name) {
    return parameters[KeyPath{boundary_section, subsection.title, name}.text()];
  };
  BoundaryCondition condition;
  condition.title = subsection.title;
  condition.origin = subsection.origin;
  const BoundaryType type = condition.type = value("type").choice<BoundaryType>();

  const auto only_for = [&](BoundaryType owner, const std::string& name) {
    if (type != owner && value(name).is_set())
      value(name).origin().refuse("the type '" + to_string(type) + "' takes no " + name +
                                  ". Remove it or leave it empty, or set 'type = " + to_string(owner) + "'.");
  };
  only_for(BoundaryType::velocity, "velocity");
  only_for(BoundaryType::velocity, "flow rate");
  only_for(BoundaryType::periodic, "partner");
  if (type != BoundaryType::outflow)
    only_for(BoundaryType::pressure, "pressure");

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
