#pragma once

#include <emapr/base/point.h>

#include <array>
#include <vector>

// The reference cell has vertex 0 at the origin and vertex i at the i-th unit vector. Face i is opposite vertex i.
namespace emapr {

/// Exponents of the barycentric coordinates, or the position of a node in steps of 1/k.
using MultiIndex = std::array<int, 4>;

/// λ of each vertex. In 2D the last is zero.
std::array<double, 4> barycentric(const Point& x);

/// ∇λ of a vertex.
Point barycentric_gradient(int dim, int vertex);

/// Those of `length` entries that sum to `degree`, by the number of entries that are not zero, then descending: so
/// vertices come first, in order, then edges, faces and the interior.
const std::vector<MultiIndex>& multi_indices(int length, int degree);

/// The reference point of a node whose entries sum to `order`.
Point node_position(const MultiIndex& node, int order);

/// From the reference cell of one dimension less onto a face.
Point onto_face(int dim, int face, const Point& x);
/// The same onto each face in turn, as [face][point].
std::vector<Point> onto_all_faces(int dim, const std::vector<Point>& points);

} // namespace emapr
