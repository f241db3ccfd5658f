#pragma once

#include <emapr/space/space.h>

namespace emapr {
/// A scalar at the Lagrange nodes of a batch.
using NodalValues = std::array<Simd, largest_element.n_nodes>;

/// Those of a batch, from [cell][node]. Spare lanes have 0.
NodalValues nodal_values(const Space& space, int batch, const Vector& by_cells);

/// Continuous P_k on the velocity's nodes. A Vector holds the local nodes, ghosts included and up to date.
class ScalarSpace : public UnknownLayout {
public:
  /// Collective, as are `from_cells` and `interpolate`. It keeps a reference.
  explicit ScalarSpace(const Space& flow);

  const Space& flow() const { return flow_; }
  int size() const { return numbering().n_local(); }
  /// The node whose first velocity component is this unknown.
  int node_of(int velocity_unknown) const { return node_of_[velocity_unknown]; }

  /// As [cell][node].
  Vector by_cells(const Vector& values) const;
  /// The inverse. Where cells disagree, it takes their mean.
  Vector from_cells(const Vector& values) const;
  /// Throws an InputError on every rank where the field is not finite.
  Vector interpolate(const Field& field, double t) const;

private:
  struct Nodes;
  static Nodes number_nodes(const Space& flow);
  ScalarSpace(const Space& flow, Nodes nodes);

  const Space& flow_;
  std::vector<int> node_of_;
};
} // namespace emapr
