#pragma once

#include <emapr/space/cell_points.h>
#include <emapr/space/face_sums.h>

#include <functional>
#include <optional>

namespace emapr {

/// What a field is like in one cell, as roots of the mean square.
struct CellError {
  /// Of what the element cannot hold of it, and of that part's gradient.
  double value = 0, gradient = 0;
  /// Of the field itself, and of its gradient.
  double size = 0, slope = 0;
  /// If they are asked for: weighted jumps, whose product with another field's is about the mean product of the two
  /// errors' gradients.
  Vector jumps = {};
};

/// Estimates a field's error in each cell, from the jumps of its first two normal derivatives across the faces. In a
/// plane layer the first jumps cancel at even orders, and the second at odd ones.
class CellErrors {
public:
  /// Collective, as are the others. It keeps a reference.
  explicit CellErrors(const Space& space, bool keeps_jumps = false);

  /// In the layout of Space.
  std::vector<CellError> of_velocity(const Vector& velocity);
  /// As [cell][node].
  std::vector<CellError> of_scalar(const Vector& by_cells);

private:
  /// Writes the nodal values of a batch, as [component][node].
  using Reader = std::function<void(int batch, Simd* values)>;
  std::vector<CellError> estimate(int n_components, const Reader& read);
  /// The two derivatives at each point of each face, as [face][point][derivative][component].
  void find_sides(int batch, int n_components, const Simd* nodal, Simd* sides, CellError* cells);
  void turn_onto_leaders(int batch, Simd* sides) const;
  void judge_jumps(int cell, int n_components, const Simd* sides, const Simd* sums, CellError& error) const;
  const UnknownLayout& layout(int n_components);

  const Space& space_;
  bool keeps_jumps_;
  Quadrature rule_;
  CellPoints at_nodes_, at_faces_;
  FaceSums faces_;
  /// As [cell][face]: whether both sides are in the same region. Between two, a field may have a kink.
  std::vector<bool> is_smooth_;
  /// For scalars and for the velocity.
  std::array<std::optional<UnknownLayout>, 2> layouts_;
  std::vector<std::array<Simd, 3>> normals_;
  std::vector<Simd> first_, second_;
};

} // namespace emapr
