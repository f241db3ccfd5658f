#pragma once

#include <emapr/space/boundary_faces.h>
#include <emapr/space/face_values.h>

#include <map>

namespace emapr {

/// Scalar functions on the faces of one boundary: the traces of the element's own, with the unknowns of their first
/// components. All that takes or gives a Vector is collective.
class CrossSection {
public:
  /// The faces and the rim are this rank's. The functions vanish at the rim, which lists unknowns of the velocity. With
  /// `nodes`, a rank also holds those that none of its faces has.
  CrossSection(const Space& space, const std::vector<BoundaryFace>& faces, const std::vector<int>& nodes,
               const std::vector<int>& rim);

  /// Where a function has its value at the node of an unknown of the velocity.
  int index_of(int unknown) const { return indices_.at(unknown); }

  /// The φ with shift · φ − Δφ = 1.
  Vector solve(double shift);

  /// ∫ mass · a b + stiffness · ∇a·∇b
  double product(const Vector& a, const Vector& b, double mass, double stiffness) const;

  /// ∫φ over one of the faces, and over the whole boundary.
  double integral(std::size_t face, const Vector& function) const;
  double integral(const Vector& function) const;

private:
  struct Patch {
    std::vector<int> indices;
    Vector integrals;
    Table mass, stiffness;
  };

  int add_unknown(int unknown);
  void add_face(const FaceValues& values, const BoundaryFace& face);
  /// This rank's part.
  Vector multiply(const Vector& x, double mass, double stiffness) const;
  /// Sums over the ranks, and clears the rim.
  void complete(Vector& x);

  const Space& space_;
  std::map<int, int> indices_;
  std::vector<int> unknowns_, rim_;
  std::vector<Patch> patches_;
  Vector shared_;
};

} // namespace emapr
