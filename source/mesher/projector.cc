#include "projector.h"

#include <utility>

namespace emapr::mesher {

Projector::Projector(const Surface& surface) : surface_(surface) {
  std::map<int, std::vector<Triangle>> triangles, segments;
  std::map<int, std::vector<int>> facets;
  for (std::size_t index = 0; index < surface.facets.size(); ++index) {
    const Facet& facet = surface.facets[index];
    triangles[facet.patch].push_back(surface.triangle(facet));
    facets[facet.patch].push_back(index);
  }
  for (auto& [patch, part] : triangles)
    patches_.emplace(patch, Patch{FacetTree(std::move(part)), facets[patch]});
  for (const auto& [edge, curve] : surface.creases)
    segments[curve].push_back({surface.points[edge.first], surface.points[edge.second], surface.points[edge.second]});
  for (auto& [curve, part] : segments)
    curves_.emplace(curve, std::move(part));
}

FacetTree::Nearest Projector::on_patch(const Vector& point, int patch, const Vector& normal) const {
  const Patch& part = patches_.at(patch);
  const auto is_aligned = [&](int facet) { return dot(surface_.normal(part.facets[facet]), normal) > 0; };
  FacetTree::Nearest found = part.tree.nearest(point);
  if (!is_aligned(found.facet))
    if (const FacetTree::Nearest aligned = part.tree.nearest(point, is_aligned); aligned.facet >= 0)
      found = aligned;
  found.facet = part.facets[found.facet];
  return found;
}

Vector Projector::on_curve(const Vector& point, int curve) const {
  return curves_.at(curve).nearest(point).point;
}

} // namespace emapr::mesher
