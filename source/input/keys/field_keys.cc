#include <emapr/input/keys/field_keys.h>
#include <emapr/input/keys/keys.h>

#include <map>

namespace emapr {

const FieldKey* field_key_at(const std::string& path) {
  constexpr FieldKey vector_data{true, true};
  constexpr FieldKey scalar_data{false, true};
  constexpr FieldKey vector{true, false};
  constexpr FieldKey scalar{false, false};
  static const std::map<std::pair<std::string, std::string>, FieldKey> keys{
      {{region_section, "thermal diffusivity"}, scalar},
      {{region_section, "heat source"}, scalar_data},
      {{"physical properties", "kinematic viscosity"}, scalar},
      {{"physical properties", "body force"}, vector_data},
      {{"physical properties", "thermal diffusivity"}, scalar},
      {{"physical properties", "heat source"}, scalar_data},
      {{scalar_section, "diffusivity"}, scalar},
      {{scalar_section, "initial value"}, scalar},
      {{scalar_section, "source"}, scalar_data},
      {{scalar_section, "exact solution"}, scalar_data},
      {{"initial conditions", "velocity"}, vector},
      {{"initial conditions", "temperature"}, scalar},
      {{"initial conditions", "perturbation"}, vector},
      {{boundary_section, "velocity"}, vector_data},
      {{boundary_section, "flow rate"}, scalar_data},
      {{boundary_section, "pressure"}, scalar_data},
      {{boundary_section, "temperature"}, scalar_data},
      {{boundary_section, "heat flux"}, scalar_data},
      {{boundary_section, any_scalar}, scalar_data},
      {{boundary_section, any_scalar + " flux"}, scalar_data},
      {{"exact solution", "velocity"}, vector_data},
      {{"exact solution", "pressure"}, scalar_data},
      {{"exact solution", "temperature"}, scalar_data}};
  const Key& key = key_at(path);
  const auto found = keys.find({key.section, key.name});
  return found == keys.end() ? nullptr : &found->second;
}

} // namespace emapr
