#pragma once

#include "vector.h"

#include <array>
#include <functional>
#include <vector>

namespace emapr::mesher {

using Triangle = std::array<Vector, 3>;

/// Normal to the triangle, and as long as its area.
inline Vector area_vector(const Triangle& t) {
  return 0.5 * cross(t[1] - t[0], t[2] - t[0]);
}
inline Vector centroid(const Triangle& t) {
  return t[0] + (1.0 / 3) * ((t[1] - t[0]) + (t[2] - t[0]));
}

/// A bounding volume hierarchy. A segment is a triangle with two equal corners.
class FacetTree {
public:
  struct Nearest {
    /// -1 if none was accepted.
    int facet = -1;
    Vector point;
    /// The point's barycentric coordinates.
    std::array<double, 3> weights{};
    double distance = infinity;
  };

  explicit FacetTree(std::vector<Triangle> triangles);

  Nearest nearest(const Vector& point, const std::function<bool(int)>& accepts = {}) const;
  /// Calls `visit` with each triangle that the segment meets, and the fraction of the way at which it does.
  void for_each_crossing(const Vector& from, const Vector& to, const std::function<void(int, double)>& visit) const;

private:
  struct Node {
    Box box;
    /// A range of order_.
    int begin = 0, end = 0;
    /// 0 in a leaf.
    int left = 0, right = 0;
  };

  int build(int begin, int end);
  void search(const Node& node, const Vector& point, const std::function<bool(int)>& accepts, Nearest& best) const;

  std::vector<Triangle> triangles_;
  std::vector<int> order_;
  std::vector<Node> nodes_;
};

} // namespace emapr::mesher
