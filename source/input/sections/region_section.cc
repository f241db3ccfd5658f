#include <emapr/input/keys/keys.h>
#include <emapr/input/sections/sections.h>

namespace emapr {

std::vector<RegionSettings> read_regions(const Parameters& parameters, const Statements& statements,
                                         const PhysicalProperties& physics) {
  std::vector<RegionSettings> regions;
  for (const TitledSubsection& subsection : statements.subsections_of(region_section)) {
    const auto value = [&](const char* name) {
      return parameters[KeyPath{region_section, subsection.title, name}.text()];
    };
    const Value type = value("type");
    RegionSettings& region =
        regions.emplace_back(RegionSettings{subsection.title, type.choice<RegionType>(), subsection.origin});
    if (physics.heat.is_on && region.type == RegionType::solid)
      type.origin().refuse("emapr conducts no heat in solids. Remove 'thermal diffusivity', or mesh the fluid alone.");
    if (region.type != RegionType::porous)
      continue;
    const Value permeability = value("permeability");
    const Value inertial = value("inertial resistance");
    if (!permeability.is_set() && !inertial.is_set())
      type.origin().refuse("a porous region needs a 'permeability', an 'inertial resistance', or both.");
    if (permeability.is_set() && physics.viscosity == 0)
      permeability.origin().refuse("this key needs a 'kinematic viscosity' that is one number above 0.");
    region.inverse_permeability = permeability.is_set() ? 1 / permeability.positive() : 0;
    region.inertial_resistance = inertial.is_set() ? inertial.non_negative() : 0;
  }
  return regions;
}

} // namespace emapr
