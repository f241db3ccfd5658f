#include <emapr/base/text.h>
#include <emapr/input/match_mesh.h>

namespace emapr {
namespace {

void check_vector_field(const Field& field, int dim) {
  const int count = static_cast<int>(field.components.size());
  if (count == dim || (count <= 1 && field.is_zero()))
    return;
  field.origin.refuse(format("has %d component%s, but the mesh is %dD. Give %d, separated by semicolons.", count,
                             count == 1 ? "" : "s", dim, dim));
}

void check_pressure(const Field& pressure) {
  if (pressure.components.size() > 1)
    pressure.origin.refuse(format("has %zu components, but a pressure has one. Give one expression, with no semicolon.",
                                  pressure.components.size()));
}

void check_points(const Case& input, const std::string& key, int given, int dim) {
  if (given != 0 && given != dim)
    input.origins.at(key).refuse(format(
        "its points have %d coordinates, but the mesh is %dD. Give each %d, with a decimal point and no decimal comma.",
        given, dim, dim));
}

} // namespace

void check_dimension(const Case& input, int dim) {
  check_vector_field(input.physics.body_force, dim);
  check_vector_field(input.initial.velocity, dim);
  for (const BoundaryCondition& condition : input.boundary_conditions) {
    check_vector_field(condition.velocity, dim);
    check_pressure(condition.pressure);
  }
  check_vector_field(input.exact.velocity, dim);

  check_pressure(input.exact.pressure);
  check_points(input, "output/probes", input.output.probe_dim, dim);
  check_points(input, "output/lines", input.output.line_dim, dim);

  if (const ElementKind element = input.discretization.element; dim == 3 && element != ElementKind::bubble)
    input.origins.at("discretization/element")
        .refuse(format("the mesh is 3D, where there is no '%s'. %s", to_string(element).c_str(), existing_elements));
  if (dim == 3 && input.discretization.order > 3)
    input.origins.at("discretization/order")
        .refuse(format("cannot be %d on a 3D mesh. Give an order from 1 to 3.", input.discretization.order));
}

} // namespace emapr
