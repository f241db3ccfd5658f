#pragma once

#include "surface.h"

namespace emapr::mesher {

/// The size of the cells on a closed, oriented surface with patches.
class SizeField {
public:
  /// With `size` 0, it follows the gaps and the curvature. Otherwise it falls below `size` only in tight bends.
  SizeField(const Surface& surface, double size);

  /// At the surface's nearest point.
  double operator()(const Vector& point) const;
  double smallest() const { return smallest_; }
  /// Also the bound for cells away from the surface.
  double largest() const { return largest_; }
  void refine_at(const std::vector<Vector>& points);

private:
  void limit_by_curvature(double cells_per_bend, double floor);
  void limit_by_gaps(double floor);
  void grade();
  void keep_count_moderate();
  double n_triangles() const;

  double largest_, smallest_ = 0;
  Surface samples_;
  FacetTree tree_;
  /// At the vertices of samples_.
  std::vector<double> sizes_;
};

/// Refuses a size that gives more cells than fit the memory. A 2D domain has no volume.
void check_cell_count(double volume, double area, double size);

std::string note_on_sizes(double smallest, double largest);

} // namespace emapr::mesher
