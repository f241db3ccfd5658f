// The condition `slip` adds ν∫ n·(∇u)v − (∇·u)(v·n). With it, the wall frees the tangential stress, and not just
// ∂u/∂n. It is zero on a flat wall, so only sealed faces have it. A variable viscosity has the whole stress already. It
// goes beyond the paper.
#include <emapr/forms/face_term.h>
#include <emapr/forms/term_list.h>

namespace emapr {

namespace {

template <int dim>
struct SlipStress {
  /// ∂_e u_c as [e][c]
  template <typename T>
  using Trial = std::array<std::array<T, dim>, dim>;
  template <typename T>
  using Test = std::array<T, dim>;
  static constexpr bool is_linear = true;

  static bool acts(const FacePoint& /*point*/, const Trial<double>& /*a*/) { return true; }

  template <typename A, typename X>
  Test<X> operator()(const FacePoint& point, const Trial<A>& /*a*/, const Trial<X>& gradient) const {
    Test<X> v = rest_of_stress(gradient, point.normal);
    for (X& entry : v)
      entry = viscosity * entry;
    return v;
  }

  double viscosity;
};

} // namespace

void add_slip_stress(const TermSetup& setup, const std::vector<BoundaryFace>& faces, TermList& terms) {
  if (!setup.space.has_curved_batches() || setup.viscosity == 0 || setup.viscosity_law != nullptr)
    return;
  std::vector<BoundaryFace> sealed;
  std::copy_if(faces.begin(), faces.end(), std::back_inserter(sealed),
               [&](const BoundaryFace& face) { return setup.space.is_sealed(face.cell, face.face); });
  terms.push_back(make_face_term(setup.space, sealed,
                                 {"slip stress", Role::diffusion, {gradient_of(Part::whole)}, {value_of(Part::whole)}},
                                 [&](auto dim) { return SlipStress<dim>{setup.viscosity}; }));
}

} // namespace emapr
