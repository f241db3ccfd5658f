#pragma once

#include <emapr/element/basis.h>

namespace emapr {

/// What Π needs of the reference cell where cells are curved. A field of [P_k]^d is given by its values at the nodes.
struct CurvedTables {
  explicit CurvedTables(const Basis& basis);

  /// The pull-back's matrix det J · J⁻¹ has degree dim − 1, so its values at these points determine it.
  std::vector<Point> points;
  /// For each, Π^BDM of the Lagrange functions and then Π^RT of the bubbles, each times the point's own function.
  std::vector<Table> interpolants;
  /// For each face: what sets its normal moments to zero, in BDM_k and then in RT_{k−1}.
  std::vector<std::array<Table, 2>> seals;
  /// The mean of the divergence times each pressure function (rows).
  Table divergence;
};

} // namespace emapr
