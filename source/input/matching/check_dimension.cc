#include <emapr/base/assert.h>
#include <emapr/base/text.h>
#include <emapr/input/limits.h>
#include <emapr/input/matching/match_mesh.h>

namespace emapr {
namespace {

void check_vector_field(const Field& field, int dim) {
  const int count = static_cast<int>(field.components.size());
  if (field.function || count == dim || (count <= 1 && field.is_zero()))
    return;
  field.origin.refuse(format("has %d component%s, but the mesh is %dD. Give %d, separated by semicolons.", count,
                             count == 1 ? "" : "s", dim, dim));
}

void check_numbers(const Case& input, const std::string& key, int given, int needed, int dim) {
  if (given != 0 && given != needed)
    input.origins.at(key).refuse(
        format("has %d number%s, but the mesh is %dD. Give %d, with a decimal point and no decimal comma.", given,
               given == 1 ? "" : "s", dim, needed));
}

void check_points(const Case& input, const std::string& key, int given, int dim) {
  if (given != 0 && given != dim)
    input.origins.at(key).refuse(format(
        "its points have %d coordinates, but the mesh is %dD. Give each %d, with a decimal point and no decimal comma.",
        given, dim, dim));
}

} // namespace

void check_dimension(const Case& input, int dim) {
  EMAPR_ASSERT(dim == 2 || dim == 3);
  if (input.mesh.mapping.is_set() && input.mesh.mapping.is_zero())
    input.mesh.mapping.origin.refuse("this would take all vertices to one point. Remove the key for no mapping.");
  check_vector_field(input.mesh.mapping, dim);
  check_vector_field(input.physics.body_force, dim);
  check_vector_field(input.initial.velocity, dim);
  check_vector_field(input.initial.perturbation, dim);
  for (const BoundaryCondition& condition : input.boundary_conditions)
    check_vector_field(condition.velocity, dim);
  check_vector_field(input.exact.velocity, dim);
  check_numbers(input, "physical properties/gravity", input.physics.gravity_size, dim, dim);
  check_numbers(input, "physical properties/rotation", input.physics.rotation_size, dim == 2 ? 1 : 3, dim);
  check_numbers(input, "physical properties/mean velocity", input.physics.mean_velocity_size, dim, dim);
  if (input.output.profile_axis >= dim)
    input.origins.at("output/profiles").refuse("the mesh is 2D, and has no axis z.");
  check_points(input, "output/probes", input.output.probe_dim, dim);
  check_points(input, "output/lines", input.output.line_dim, dim);

  if (const ElementKind element = input.discretization.element; dim == 3 && element != ElementKind::bubble)
    input.origins.at("discretization/element")
        .refuse(format("the mesh is 3D, where there is no '%s'. %s", to_string(element).c_str(), existing_elements));
  const Discretization& method = input.discretization;
  if (method.order > limits::order(dim))
    input.origins.at("discretization/order")
        .refuse(
            format("cannot be %d on a %dD mesh. Give an order from 1 to %d.", method.order, dim, limits::order(dim)));
  if (method.order > limits::low_order(dim) && method.formulation != Formulation::emapr)
    input.origins.at("discretization/order")
        .refuse(format("in %dD the formulation '%s' has the orders 1 to %d, and only 'emapr' has higher ones.", dim,
                       to_string(method.formulation).c_str(), limits::low_order(dim)));
}

} // namespace emapr
