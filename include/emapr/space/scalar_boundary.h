#pragma once

#include <emapr/space/boundary_conditions.h>
#include <emapr/space/scalar_space.h>

namespace emapr {
/// The nodes at which a scalar is given, and its values.
class ScalarBoundary {
public:
  struct Node {
    int index;
    Point position;
    /// Those that give it a value, ascending.
    std::vector<int> boundaries;
  };

  /// `values` has a field for each boundary, set or not. It keeps a reference to them.
  ScalarBoundary(const ScalarSpace& space, const BoundaryConditions& boundary, const std::vector<Field>& values);

  const Constraints& constraints() const { return constraints_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  /// Whether each piece of the mesh has a boundary that gives the scalar.
  bool fixes_level() const { return fixes_level_; }

  /// Throws an InputError on every rank where the data are not finite.
  void impose(double t, Vector& scalar) const;

private:
  const ScalarSpace& space_;
  const std::vector<Field>& values_;
  Constraints constraints_;
  std::vector<Node> nodes_;
  bool fixes_level_;
};
} // namespace emapr
