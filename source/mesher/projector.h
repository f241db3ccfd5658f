#pragma once

#include "surface.h"

namespace emapr::mesher {

/// Finds the nearest points on the patches and curves of a surface, which must outlive it.
class Projector {
public:
  explicit Projector(const Surface& surface);

  const Surface& surface() const { return surface_; }
  /// Prefers facets that look the way of `normal`, so as not to jump through a thin wall. The facet is an index into
  /// Surface::facets.
  FacetTree::Nearest on_patch(const Vector& point, int patch, const Vector& normal) const;
  Vector on_curve(const Vector& point, int curve) const;

private:
  struct Patch {
    FacetTree tree;
    std::vector<int> facets;
  };

  const Surface& surface_;
  std::map<int, Patch> patches_;
  std::map<int, FacetTree> curves_;
};

} // namespace emapr::mesher
