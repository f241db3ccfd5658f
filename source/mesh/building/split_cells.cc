#include <emapr/mesh/building/split_cells.h>

#include <limits>

namespace emapr {
namespace {

using Quadrilateral = std::array<int, 4>;
using Triangle = std::array<int, 3>;

class CellSplitter {
public:
  CellSplitter(const RawMesh& raw, const std::vector<int>& ranks)
      : raw_(raw), ranks_(ranks), result_{{}, raw.nodes, raw.bends} {}

  RawSimplices split() && {
    for (const RawMesh::Element& cell : raw_.cells)
      if (const Quadrilateral first{cell.nodes[0], cell.nodes[1], cell.nodes[2], cell.nodes[3]};
          cell.n_corners() == raw_.dim + 1)
        result_.simplices.push_back({first, cell.tag});
      else if (raw_.dim == 2)
        split_quadrilateral(first, cell.tag);
      else
        split_solid(cell);
    return std::move(result_);
  }

private:
  /// Along the shorter diagonal, unless that runs outside a quadrilateral that is not convex.
  void split_quadrilateral(Quadrilateral q, int tag) {
    const std::vector<Point>& nodes = raw_.nodes;
    const Point even = nodes[q[2]] - nodes[q[0]];
    const Point odd = nodes[q[3]] - nodes[q[1]];
    const auto runs_inside = [&](const Point& diagonal, int start) {
      const Point& origin = nodes[q[start]];
      const double one_side = cross(diagonal, nodes[q[start + 1]] - origin)[2];
      const double other_side = cross(diagonal, nodes[q[(start + 3) % 4]] - origin)[2];
      return one_side * other_side < -1e-10 * (one_side * one_side + other_side * other_side);
    };
    // Round-off must not choose between the diagonals of a rectangle.
    if (runs_inside(odd, 1) && (!runs_inside(even, 0) || norm(odd) < (1 - 1e-9) * norm(even)))
      std::rotate(q.begin(), q.begin() + 1, q.end());
    for (const Triangle& half : halves(q))
      result_.simplices.push_back({{half[0], half[1], half[2]}, tag});
  }

  // The diagonal from the first corner follows the sides, or a thin cell along a wall would fold. On a curved face it
  // also follows the twist. A side that has shrunk to a point leaves one half.
  std::vector<Triangle> halves(const Quadrilateral& q) {
    std::vector<Triangle> triangles;
    for (const Triangle& half : {Triangle{q[0], q[1], q[2]}, Triangle{q[0], q[2], q[3]}})
      if (half[0] != half[1] && half[1] != half[2] && half[2] != half[0])
        triangles.push_back(half);
    Point sum;
    bool is_curved = false;
    for (int i = 0; i < 4 && triangles.size() == 2; ++i) {
      const Point bend = raw_.bends.of(q[i], q[(i + 1) % 4]);
      sum += bend;
      is_curved = is_curved || !is_zero(bend);
    }
    if (is_curved) {
      const std::vector<Point>& x = raw_.nodes;
      const Point normal = cross(x[q[2]] - x[q[0]], x[q[3]] - x[q[1]]);
      const double twist = raw_.dim == 2 ? 0 : dot(x[q[1]] - x[q[0]], normal) / dot(normal, normal);
      result_.bends.set(q[0], q[2], 0.5 * (sum + twist * normal));
    }
    return triangles;
  }

  std::vector<Triangle> surface_of(const RawMesh::Element& cell) {
    std::vector<Triangle> surface;
    for (const std::vector<int>& face : topology_of(cell.shape).faces) {
      Quadrilateral q{cell.nodes[face[0]], cell.nodes[face[1]], cell.nodes[face[2]], cell.nodes[face.back()]};
      std::rotate(q.begin(), q.begin() + (first_in_rank(q.data(), 4) - q.data()), q.end());
      for (const Triangle& half : halves(q))
        surface.push_back(half);
    }
    return surface;
  }

  const int* first_in_rank(const int* nodes, int n) const {
    return std::min_element(nodes, nodes + n, [&](int a, int b) { return ranks_[a] < ranks_[b]; });
  }

  /// The least volume of the tetrahedra from a point to the triangles, over their mean. Negative if they overlap.
  double evenness(const Point& apex, const std::vector<Triangle>& bases) const {
    std::vector<double> volumes;
    double sum = 0;
    for (const auto& [a, b, c] : bases)
      sum += volumes.emplace_back(dot(cross(raw_.nodes[a] - apex, raw_.nodes[b] - apex), raw_.nodes[c] - apex));
    double least = std::numeric_limits<double>::infinity();
    for (const double volume : volumes)
      least = std::min(least, volume * static_cast<double>(volumes.size()) / sum);
    return least;
  }

  // All faces at the corner of the least rank are cut there, so that corner can be the apex of all tetrahedra. A warped
  // cell takes its centre instead.
  void split_solid(const RawMesh::Element& cell) {
    const std::vector<Triangle> surface = surface_of(cell);
    int apex = *first_in_rank(cell.nodes.data(), cell.n_corners());
    std::vector<Triangle> bases;
    std::copy_if(surface.begin(), surface.end(), std::back_inserter(bases),
                 [&](const Triangle& base) { return std::count(base.begin(), base.end(), apex) == 0; });

    const double share = 1.0 / cell.n_corners();
    Point centre, lift;
    for (int c = 0; c < cell.n_corners(); ++c)
      centre += share * raw_.nodes[cell.nodes[c]];
    for (const auto& [a, b] : topology_of(cell.shape).edges)
      lift += 2 * share * raw_.bends.of(cell.nodes[a], cell.nodes[b]);

    constexpr double even_enough = 0.1;
    if (const double own = evenness(raw_.nodes[apex], bases); own < even_enough && evenness(centre, surface) > own) {
      // In a thin cell the curved centre may lie outside the straight one.
      apex = static_cast<int>(result_.nodes.size());
      result_.nodes.push_back(evenness(centre + lift, surface) > even_enough ? centre + lift : centre);
      bases = surface;
      for (int c = 0; c < cell.n_corners(); ++c)
        result_.bends.set(apex, cell.nodes[c], 0.25 * lift);
    } else if (cell.shape == ElementShape::hexahedron) {
      constexpr std::array opposite{6, 7, 4, 5, 2, 3, 0, 1};
      if (bases.size() == 6 && surface.size() == 12)
        result_.bends.set(apex, cell.nodes[opposite[first_in_rank(cell.nodes.data(), 8) - cell.nodes.data()]], lift);
    }
    for (const auto& [a, b, c] : bases)
      result_.simplices.push_back({{apex, a, b, c}, cell.tag});
  }

  const RawMesh& raw_;
  const std::vector<int>& ranks_;
  RawSimplices result_;
};

} // namespace

RawSimplices split_cells(const RawMesh& raw, const std::vector<int>& ranks) {
  return CellSplitter(raw, ranks).split();
}

} // namespace emapr
