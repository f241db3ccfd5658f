// m(u, v) = d_h(u, v) = (Πu, Πv) + α (Πᴿu, Πᴿv), from Li and Rui's section 2.2. Without a reconstruction it is (u, v).
#include <emapr/forms/cell_term.h>
#include <emapr/forms/kernels.h>
#include <emapr/forms/mass_integrand.h>
#include <emapr/forms/term_list.h>

namespace emapr {

namespace {

std::unique_ptr<Term> general_mass(const Space& space, const std::optional<MassParts>& parts) {
  const Quadrature rule = rule_for_two(space.element());
  if (parts && parts->remainder != 0) {
    const std::vector both{value_of(Part::reconstructed), value_of(Part::lagrange)};
    return make_cell_term(space, rule, {"mass", Role::mass, both, both},
                          [&](auto dim) { return ReconstructedMassIntegrand<dim>{*parts}; });
  }
  const Quantity u = value_of(parts ? Part::reconstructed : Part::whole);
  return make_cell_term(space, rule, {"mass", Role::mass, {u}, {u}},
                        [&](auto dim) { return ScaledIdentity<dim>{parts ? parts->whole : 1}; });
}

} // namespace

std::unique_ptr<Term> make_mass(const Space& space, const std::optional<MassParts>& parts) {
  return make_linear_term(space, general_mass(space, parts),
                          parts ? make_reconstructed_mass_kernel(space.element(), *parts)
                                : make_mass_kernel(space.element(), velocity_field),
                          1, true);
}

void add_mass(const TermSetup& setup, TermList& terms) {
  terms.push_back(make_mass(setup.space, mass_parts(setup.discretization)));
}

} // namespace emapr
