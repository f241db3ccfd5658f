// On outflow faces, −½∫ min(a*·n, 0) u·v: fluid that re-enters brings no energy.
// On all open faces, −κ∫(a*·u*)(v*·n), where the pressure's unknown is p − κ|u*|².

#include <emapr/forms/open_convection.h>

#include <emapr/forms/formulation.h>

namespace emapr {

OpenConvection::OpenConvection(const Space& space, const Discretization& discretization,
                               const BoundaryConditions& boundary)
    : values_(space, face_degree(space.sizes())), starred_(space.starred()),
      is_emapr_(discretization.formulation == Formulation::emapr && discretization.reconstructs()),
      kinetic_(kinetic_pressure(discretization.formulation)) {
  for (const BoundaryFace& face : boundary.faces()) {
    const BoundaryType type = boundary.conditions()[face.boundary].type;
    if (type == BoundaryType::outflow || (type == BoundaryType::pressure && kinetic_ != 0))
      for (const FacePoint& point : values_.points(face.cell, face.face))
        sites_[face.cell / simd_width].push_back({point, type == BoundaryType::outflow, {}});
  }
}

OpenConvection::Trace OpenConvection::trace(const FacePoint& point, const CellField& u) const {
  return {values_.value(point, Part::whole, u), values_.value(point, Part::lagrange, u),
          values_.value(point, starred_, u)};
}

void OpenConvection::prepare(int batch, const CellField& a, bool newton) {
  is_newton_ = newton;
  if (const auto found = sites_.find(batch); found != sites_.end())
    for (Site& site : found->second)
      site.a = newton ? trace(site.point, a) : Trace{{}, {}, values_.value(site.point, starred_, a)};
}

// In emapr u·v becomes Π¹u·v − Π¹v·(u − Π¹u), which for v = u is the |Π¹u|² that c brings in.
void OpenConvection::add_product(const FacePoint& point, double weight, const Trace& u, CellField& result) const {
  values_.add_test(point, Part::whole, weight * (is_emapr_ ? u.lagrange : u.whole), result);
  if (is_emapr_)
    values_.add_test(point, Part::lagrange, weight * (u.lagrange - u.whole), result);
}

void OpenConvection::add(int batch, double factor, const CellField& u, CellField& result) const {
  const auto found = sites_.find(batch);
  if (found == sites_.end())
    return;
  for (const auto& [point, is_outflow, a] : found->second) {
    const bool re_enters = is_outflow && dot(a.starred, point.normal) < 0;
    if (!re_enters && kinetic_ == 0)
      continue;
    const Trace here = trace(point, u);
    const double weight = -factor * point.weight;
    if (re_enters)
      add_product(point, weight / 2 * dot(a.starred, point.normal), here, result);
    if (re_enters && is_newton_)
      add_product(point, weight / 2 * dot(here.starred, point.normal), a, result);
    if (kinetic_ != 0)
      values_.add_test(point, starred_,
                       (is_newton_ ? 2 : 1) * weight * kinetic_ * dot(a.starred, here.starred) * point.normal, result);
  }
}

} // namespace emapr
