#pragma once

#include <emapr/space/boundary_nodes.h>
#include <emapr/space/womersley.h>

namespace emapr {

/// The velocity through one boundary that has a flow rate: a sum of shapes, whose weights depend on time.
class InletProfile {
public:
  /// Collective. The faces and nodes are all of this rank's. Throws an InputError on every rank if there is no profile.
  InletProfile(const Space& space, int boundary, const std::vector<BoundaryCondition>& conditions,
               const std::vector<BoundaryFace>& faces, const std::vector<BoundaryNode>& nodes);

  /// Throws an InputError where the rate is not finite.
  void set_time(double t);

  /// At one of its nodes, by that node's first unknown.
  Point velocity(int unknown) const;

  /// Outward, through one of its faces, by its place in the list of all.
  double flux(std::size_t face) const { return weighted(fluxes_.at(face)); }

private:
  /// Returns those of the rim, by their first unknowns.
  std::vector<int> add_nodes(int boundary, const std::vector<BoundaryCondition>& conditions,
                             const std::vector<BoundaryNode>& nodes);

  double weighted(const Vector& of_shapes) const {
    return local_dot(of_shapes.data(), weights_.data(), weights_.size());
  }

  struct NodeSpeeds {
    Point direction;
    Vector of_shapes;
  };

  Waveform flow_rate_;
  /// The first shape lets a unit volume in, and the others none.
  std::map<int, NodeSpeeds> nodes_;
  std::map<std::size_t, Vector> fluxes_;
  std::optional<PulseAmplitudes> pulse_;
  Vector weights_;
};

} // namespace emapr
