#pragma once

#include <emapr/space/boundary_conditions.h>
#include <emapr/space/scalar_space.h>

namespace emapr {
/// The nodes whose temperature is given, and its values.
class TemperatureBoundary {
public:
  struct Node {
    int index;
    Point position;
    /// Those that give it a temperature, ascending.
    std::vector<int> boundaries;
  };

  TemperatureBoundary(const ScalarSpace& space, const BoundaryConditions& boundary);

  const Constraints& constraints() const { return constraints_; }
  const std::vector<Node>& nodes() const { return nodes_; }
  /// Whether any boundary gives the temperature, on any rank.
  bool fixes_level() const;

  /// Throws an InputError on every rank where the data are not finite.
  void impose(double t, Vector& temperature) const;

private:
  const ScalarSpace& space_;
  const std::vector<BoundaryCondition>& conditions_;
  Constraints constraints_;
  std::vector<Node> nodes_;
};
} // namespace emapr
