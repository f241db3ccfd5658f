#pragma once

#include <emapr/mesh/topology/face_partners.h>
#include <emapr/space/space.h>

namespace emapr {
/// The faces as unknowns that their two cells share, so that scattering and gathering adds the two sides' values.
class FaceSums {
public:
  /// Collective, as are the functions that make layouts. It keeps a reference.
  explicit FaceSums(const Space& space);

  /// Whether the face has another side.
  bool is_inner(std::size_t cell, int face) const { return partners_[cell * (space_.dim() + 1) + face].rank >= 0; }

  /// For n values at each point of a symmetric rule, as [face][point][value]. Only the chosen faces, given as
  /// [cell][face], get unknowns of their own.
  UnknownLayout layout(const std::vector<Point>& points, int n, const std::vector<bool>& chosen) const;
  /// The same for one value on each face.
  UnknownLayout one_for_each(const std::vector<bool>& chosen) const;

private:
  /// The global numbers of the chosen faces, as [cell][face]. The others share one spare number on each rank.
  Numbering number_faces(const std::vector<bool>& chosen) const;
  bool leads(std::size_t side) const;
  int point_on_leader(std::size_t side, const std::vector<Point>& points, int point) const;

  const Space& space_;
  int rank_;
  std::vector<FacePartner> partners_;
};
} // namespace emapr
