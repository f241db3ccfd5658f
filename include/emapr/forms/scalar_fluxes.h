#pragma once

#include <emapr/forms/field_gradient.h>
#include <emapr/forms/residual.h>
#include <emapr/forms/scalar_load.h>
#include <emapr/space/face_values.h>

#include <map>
#include <set>

namespace emapr {

/// The terms of the wall fluxes that depend on scalars, by boundary.
using WallFluxTerms = std::map<int, std::shared_ptr<Term>>;
WallFluxTerms make_wall_fluxes(const Scalar& scalar);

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

/// A scalar's outward flux through each boundary. That of faces towards a solid is from the fluid into it.
class ScalarFluxes {
public:
  /// Collective. It keeps references.
  ScalarFluxes(const Scalar& scalar, const ScalarLoad& load, const WallFluxTerms& walls);

  /// Whether `evaluate` needs a residual.
  bool needs_residual() const { return is_given_ || interface_; }

  /// Collective. At a solution, whose terms were taken at w.
  Vector evaluate(const Equations& equations, const std::optional<Residual>& residual, const FieldPointers& w) const;

  /// Collective. The mean flux of each face with a given value or towards a solid, as [cell][face]. They add up to
  /// those of the boundaries.
  Vector evaluate_faces(const Residual& residual, const FieldPointers& w) const;

  /// Adds the gradient of their sum with a weight for each boundary, at a steady solution.
  void add_gradient(const Equations& equations, const Vector& weights, FieldGradient& gradient) const;

  /// Collective. Adds amounts at the nodes with a given value, each rank's own, to the fluxes of their boundaries.
  void add_at_nodes(const Vector& amounts, double factor, Vector& fluxes) const;

private:
  /// The boundaries with a law, each with the batches that it touches on this rank.
  std::set<std::pair<int, int>> batches_of_laws() const;

  const Scalar& scalar_;
  const ScalarLoad& load_;
  const WallFluxTerms& walls_;
  /// Whether any boundary gives a value.
  bool is_given_;
  ResidualFluxes given_;
  std::optional<ResidualFluxes> interface_;
};

} // namespace emapr
