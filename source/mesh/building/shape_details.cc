#include <emapr/mesh/building/shape_details.h>

#include <bitset>

namespace emapr {
namespace {

int dimension_of(const CurvedSide& side) {
  return static_cast<int>(side.corners.size()) - 1;
}

Details positions_of(const RawMesh& raw, const CurvedSide& side) {
  Details positions(side.nodes.size());
  std::transform(side.nodes.begin(), side.nodes.end(), positions.begin(), [&](int node) { return raw.nodes[node]; });
  return positions;
}

// Gmsh places the nodes of straight sides to about nine digits.
bool is_straight(const RawMesh& raw, const CurvedSide& side) {
  const Details positions = positions_of(raw, side);
  const int dim = dimension_of(side);
  const Point& first = raw.nodes[side.corners[0]];
  const double tolerance = 1e-7 * norm(raw.nodes[side.corners[1]] - first) + 1e-12 * norm(first);
  const Point* position = positions.data();
  for (const LatticeIndex& index : lattice(dim, degree_of(dim, positions))) {
    Point gap = *position++ - first;
    for (int c = 1; c <= dim; ++c)
      gap = gap - lattice_point(index)[c] * (raw.nodes[side.corners[c]] - first);
    if (!(norm(gap) <= tolerance))
      return false;
  }
  return true;
}

} // namespace

ShapeDetails::ShapeDetails(const RawMesh& raw, int highest_degree) : raw_(raw) {
  for (const CurvedSide& side : raw.curved_sides) {
    if (highest_degree == 2 || dimension_of(side) == raw.dim || is_straight(raw, side))
      continue;
    std::vector<int> key = side.corners;
    std::sort(key.begin(), key.end());
    sides_.emplace(key, &side);
    degree_ = std::max(degree_, std::min(highest_degree, degree_of(dimension_of(side), Details(side.nodes.size()))));
  }
}

// The point μ of a side has the point's own coordinates, with equal shares of the rest. The factor ∏ λ/μ then turns
// what vanishes on the side's rim into a polynomial that vanishes on the cell's other sides.
Point ShapeDetails::blend(const std::vector<Placed>& sides, std::size_t n, const CellShape& quadratic,
                          const Barycentric& at) const {
  Point sum;
  for (std::size_t s = 0; s < n; ++s) {
    const auto& [side, corners] = sides[s];
    const int dim = dimension_of(*side);
    double rest = 1;
    for (const int corner : corners)
      rest -= at[corner];
    Barycentric on_side{};
    Barycentric in_cell{};
    double factor = 1;
    for (int c = 0; c <= dim; ++c) {
      on_side[c] = in_cell[corners[c]] = at[corners[c]] + rest / (dim + 1);
      factor *= at[corners[c]] > 0 ? at[corners[c]] / on_side[c] : 0;
    }
    if (factor == 0)
      continue;
    const auto is_edge = [](const Placed& one) { return one.corners.size() == 2; };
    const std::size_t n_lower = dim == 1 ? 0 : std::count_if(sides.begin(), sides.end(), is_edge);
    sum += factor * (detail_at(dim, positions_of(raw_, *side), on_side) - quadratic.map(reference_point(in_cell)) -
                     blend(sides, n_lower, quadratic, in_cell));
  }
  return sum;
}

Details ShapeDetails::of(const std::array<int, 4>& nodes, const CellShape& quadratic) const {
  const int dim = raw_.dim;
  std::vector<Placed> sides;
  for (std::size_t n_corners = 2; static_cast<int>(n_corners) <= dim && !sides_.empty(); ++n_corners)
    for (unsigned corners = 0; corners < 2U << dim; ++corners) {
      std::vector<int> key;
      for (int c = 0; c <= dim && std::bitset<4>(corners).count() == n_corners; ++c)
        if ((corners >> c & 1U) != 0)
          key.push_back(nodes[c]);
      const auto found = sides_.find(key);
      if (found == sides_.end())
        continue;
      Placed& placed = sides.emplace_back(Placed{found->second, {}});
      for (const int node : found->second->corners)
        placed.corners.push_back(static_cast<int>(std::find(nodes.begin(), nodes.end(), node) - nodes.begin()));
    }
  Details details;
  for (std::size_t i = 0; !sides.empty() && i < lattice(dim, degree_).size(); ++i)
    details.push_back(blend(sides, sides.size(), quadratic, lattice_point(lattice(dim, degree_)[i])));
  return details;
}

} // namespace emapr
