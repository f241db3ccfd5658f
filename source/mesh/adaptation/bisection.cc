#include <emapr/mesh/adaptation/bisection.h>

#include <emapr/mesh/mesh.h>

#include <algorithm>

namespace emapr {
namespace {

/// The last step of Steele, Lea and Flood's SplitMix64.
std::uint64_t scramble(std::uint64_t x) {
  x = (x ^ x >> 30U) * 0xbf58476d1ce4e5b9U;
  x = (x ^ x >> 27U) * 0x94d049bb133111ebU;
  return x ^ x >> 31U;
}

/// The two corners that are neither a nor b, ascending. In 2D, a and b are the same.
std::array<int, 2> other_corners(int a, int b, int dim) {
  std::array<int, 2> others{};
  for (int corner = 0, n = 0; corner <= dim; ++corner)
    if (corner != a && corner != b)
      others.at(n++) = corner;
  return others;
}

/// Among the edges that do not touch one corner, or all for −1.
std::array<int, 2> greatest_edge(const std::array<EdgePriority, 6>& priorities, int dim, int without) {
  std::array<int, 2> best{-1, -1};
  for (int b = 0; b <= dim; ++b)
    for (int a = 0; a < b; ++a)
      if (a != without && b != without &&
          (best[0] < 0 || priorities[edge_index(a, b)] > priorities[edge_index(best[0], best[1])]))
        best = {a, b};
  return best;
}

} // namespace

VertexKey middle_key(VertexKey a, VertexKey b) {
  constexpr std::uint64_t odd = 0x9e3779b97f4a7c15U;
  return scramble(scramble(std::min(a, b) + odd) + std::max(a, b)) | std::uint64_t{1} << 63U;
}

MarkedSimplex MarkedSimplex::child(int side, int dim) const {
  EMAPR_ASSERT(lineage.depth() < Lineage::deepest);
  const int kept = edge[side];
  const int fresh = edge[1 - side];
  MarkedSimplex half = *this;
  half.lineage = lineage.child(side);
  half.keys[fresh] = middle();
  for (int i = 0; i <= dim; ++i)
    half.weights[fresh][i] = (weights[kept][i] + weights[fresh][i]) / 2;

  // The face that it inherits whole has its edge. All other faces are marked opposite the new vertex, except that the
  // face between the halves of a flagged cell is marked at it.
  half.edge = other_corners(fresh, dim == 2 ? fresh : peaks[fresh], dim);
  const bool is_planar = dim == 3 && peaks[kept] == peaks[fresh];
  half.peaks.fill(fresh);
  half.peaks[fresh] = peaks[fresh];
  if (is_planar && is_flagged)
    half.peaks[kept] = peaks[kept];
  half.is_flagged = is_planar && !is_flagged;
  return half;
}

MarkedSimplex MarkedSimplex::descendant(const Lineage& wanted, int dim) const {
  EMAPR_ASSERT(lineage == Lineage{wanted.root});
  MarkedSimplex part = *this;
  for (int level = 0; level < wanted.depth(); ++level)
    part = part.child(wanted.side_at(level), dim);
  return part;
}

Barycentric MarkedSimplex::in_root(const Barycentric& own, int dim) const {
  Barycentric result{};
  for (int corner = 0; corner <= dim; ++corner)
    for (int i = 0; i <= dim; ++i)
      result[i] += own[corner] * weights[corner][i];
  return result;
}

std::array<int, 4> MarkedSimplex::mesh_order(int dim) const {
  std::array order{0, 1, 2, 3};
  std::stable_sort(order.begin(), order.begin() + dim + 1, [&](int a, int b) { return keys[a] < keys[b]; });
  return order;
}

MarkedSimplex marked_root(std::int64_t id, const std::array<VertexKey, 4>& keys,
                          const std::array<EdgePriority, 6>& priorities, int dim) {
  MarkedSimplex root{{id}, keys};
  root.edge = greatest_edge(priorities, dim, -1);
  for (int face = 0; dim == 3 && face <= dim; ++face) {
    const auto [a, b] = greatest_edge(priorities, dim, face);
    root.peaks[face] = 6 - face - a - b;
  }
  return root;
}

} // namespace emapr
