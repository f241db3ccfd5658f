#pragma once

#include <emapr/forms/field_gradient.h>
#include <emapr/forms/residual.h>
#include <emapr/forms/scalar.h>
#include <emapr/space/face_values.h>

#include <map>

namespace emapr {

/// The flux through some faces, from the residual at their nodes. That is its integral against each node's function.
///
/// Where boundaries meet, each takes what the gradient on its own faces explains, and they share the rest by area. So
/// the fluxes add up to the residual, and are exact for a field that the space holds.
class ResidualFluxes {
public:
  /// Collective. The faces are this rank's. In the whole domain it takes their fixed nodes; in the fluid it takes all,
  /// and the residual of the fluid's cells.
  ResidualFluxes(const Scalar& scalar, const std::vector<BoundaryFace>& faces, Domain domain);

  /// This rank's part of the outward flux of each boundary. The residual belongs to the values w.
  Vector evaluate(const Residual& residual, const double* w) const;
  /// Collective. Sets the mean outward flux of its faces, in a vector of [cell][face]. In the fluid it sets only those
  /// towards a solid. Each takes what its gradient explains, and a share of the rest at its nodes.
  void evaluate_faces(const Residual& residual, const double* w, Vector& means) const;
  /// Adds this rank's numbers at the nodes to the boundaries, by their shares.
  void share_out(const Vector& at_nodes, Vector& sums) const;
  /// The transpose of that, from a weight for each boundary.
  Vector weights_at_nodes(const Vector& weights) const;
  /// Adds the gradient of the fluxes' sum with those weights.
  void add_gradient(const Vector& weights, FieldGradient& gradient) const;

private:
  /// By node, and then by boundary.
  using Shares = std::map<int, std::map<int, double>>;

  void add_corrections(const BoundaryFace& face);
  /// Zeroes a batch's values in the cells that are outside its domain.
  void confine(int batch, NodalValues& values) const;
  /// This rank's part.
  Vector residual_at_nodes(const Residual& residual) const;

  const Scalar& scalar_;
  Domain domain_;
  std::vector<BoundaryFace> faces_;
  FaceValues values_;
  Shares shares_;
  /// Of the faces around each of those nodes.
  std::map<int, double> areas_;
  /// Those with one of those nodes.
  std::vector<int> batches_;
  /// For each boundary, a functional of θ: what the gradients add to its share of the residual.
  std::vector<SparseVector> corrections_;
};

} // namespace emapr
