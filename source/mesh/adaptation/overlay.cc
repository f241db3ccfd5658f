#include <emapr/mesh/adaptation/overlay.h>

#include <emapr/base/rendezvous.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/mesh/parallel/cell_blocks.h>

#include <limits>

namespace emapr {
namespace {

/// A leaf, with its place in a mesh.
struct Placed {
  Lineage lineage;
  /// In the root's reference cell, and in the mesh's order.
  std::array<Point, 4> corners;
  int rank, index;
};

/// This rank's block.
std::vector<Placed> placed_leaves(const Mesh& mesh) {
  Vector places;
  for (std::size_t index = 0; index < mesh.cells.size(); ++index)
    places.insert(places.end(), {static_cast<double>(mpi::rank(mesh.comm)), static_cast<double>(index)});
  places = CellBlocks(mesh).to_block(places, 2);

  const std::vector<Lineage>& leaves = mesh.forest->leaves;
  const RootRange roots = mesh.forest->roots->fetch(leaves);
  std::vector<Placed> placed;
  for (std::size_t i = 0; i < leaves.size(); ++i) {
    const MarkedSimplex simplex = roots.unfold(leaves[i]);
    const std::array<int, 4> order = simplex.mesh_order(mesh.dim);
    Placed leaf{leaves[i], {}, static_cast<int>(places[2 * i]), static_cast<int>(places[2 * i + 1])};
    for (int corner = 0; corner <= mesh.dim; ++corner)
      leaf.corners[corner] = reference_point(simplex.weights[order[corner]]);
    placed.push_back(leaf);
  }
  return placed;
}

/// The earlier leaves that overlap this rank's later ones, in order.
std::vector<Placed> overlapping(const std::vector<Placed>& earlier, const std::vector<Placed>& later, MPI_Comm comm) {
  // A rank without leaves has a range that ends before it begins.
  using Range = std::array<Lineage, 2>;
  const Range own = later.empty() ? Range{{{0}, {-1}}} : Range{later.front().lineage, later.back().lineage};
  std::vector<std::vector<Placed>> outgoing;
  for (const Range& range : mpi::gather_all(own, comm)) {
    const auto first = std::partition_point(earlier.begin(), earlier.end(),
                                            [&](const Placed& leaf) { return leaf.lineage.last() < range[0].first(); });
    outgoing.emplace_back(first, std::partition_point(first, earlier.end(), [&](const Placed& leaf) {
                            return leaf.lineage.first() <= range[1].last();
                          }));
  }
  std::vector<Placed> arrived;
  for (const std::vector<Placed>& from_rank : mpi::exchange(outgoing, comm))
    arrived.insert(arrived.end(), from_rank.begin(), from_rank.end());
  return arrived;
}

Point reference_in(const std::array<Point, 4>& corners, const Point& x, int dim) {
  return CellShape{dim, corners, {}}.inverse_map(x);
}

/// A piece, on the way to its cell's rank.
struct Found {
  int rank, cell, source_rank;
  Overlay::Piece piece;
};

std::vector<Found> find_pieces(const Mesh& from, const Mesh& to) {
  const std::vector<Placed> later = placed_leaves(to);
  const std::vector<Placed> earlier = overlapping(placed_leaves(from), later, to.comm);
  std::vector<Found> found;
  auto first = earlier.begin();
  for (const Placed& cell : later) {
    while (first->lineage.last() < cell.lineage.first())
      ++first;
    for (auto source = first; source != earlier.end() && source->lineage.first() <= cell.lineage.last(); ++source) {
      Overlay::Piece piece{source->index, {}, {}, cell.lineage.depth() - source->lineage.depth()};
      for (int corner = 0; corner <= to.dim; ++corner) {
        const Point& x = (piece.gain > 0 ? cell : *source).corners[corner];
        piece.in_cell[corner] = reference_in(cell.corners, x, to.dim);
        piece.in_source[corner] = reference_in(source->corners, x, to.dim);
      }
      found.push_back({cell.rank, cell.index, source->rank, piece});
    }
  }
  return mpi::send_to_hosts(found, to.comm, [](const Found& one) { return one.rank; });
}

} // namespace

int Overlay::Piece::source_face(int face, int dim) const {
  for (int other = 0; other <= dim; ++other) {
    int n_in_both = 0;
    for (int corner = 0; corner <= dim; ++corner)
      n_in_both += corner_weights(in_cell[corner])[face] + corner_weights(in_source[corner])[other] < 1e-12 ? 1 : 0;
    if (n_in_both == dim)
      return other;
  }
  return -1;
}

Overlay::Overlay(const Mesh& from, const Mesh& to) : to_(to), pieces_(to.cells.size()) {
  EMAPR_ASSERT(from.forest != nullptr && to.forest != nullptr);
  std::vector<Found> found = find_pieces(from, to);
  CellsByRank wanted(mpi::size(to.comm));
  for (const Found& one : found)
    wanted[one.source_rank].push_back(one.piece.source);
  std::vector<int> offsets{0};
  for (std::vector<std::size_t>& cells : wanted) {
    mpi::sort_without_repeats(cells);
    offsets.push_back(offsets.back() + static_cast<int>(cells.size()));
  }
  for (auto& [rank, cell, source_rank, piece] : found) {
    const std::vector<std::size_t>& cells = wanted[source_rank];
    piece.source = offsets[source_rank] + static_cast<int>(std::lower_bound(cells.begin(), cells.end(),
                                                                            static_cast<std::size_t>(piece.source)) -
                                                           cells.begin());
    pieces_[cell].push_back(piece);
  }
  sent_ = mpi::exchange(wanted, to.comm);

  std::vector<std::vector<PackedCell>> outgoing(sent_.size());
  for (std::size_t rank = 0; rank < sent_.size(); ++rank)
    for (const std::size_t cell : sent_[rank])
      outgoing[rank].push_back(pack_cell(from, from.cells[cell]));
  for (const std::vector<PackedCell>& cells : exchange_cells(outgoing, to.comm))
    for (const PackedCell& cell : cells)
      shapes_.push_back(shape_of(cell, to.dim));
}

Vector Overlay::fetch(const Vector& values, int width) const {
  return send_cell_values(values, width, sent_, to_.comm);
}

std::pair<const Overlay::Piece*, Point> Overlay::locate(int cell, const Point& reference, int face) const {
  const int dim = to_.dim;
  std::pair<const Piece*, Point> best{nullptr, {}};
  double deepest = -std::numeric_limits<double>::infinity();
  for (const Piece& piece : pieces_[cell]) {
    if (face >= 0 && piece.source_face(face, dim) < 0)
      continue;
    const Point in_piece = piece.gain >= 0 ? reference : reference_in(piece.in_cell, reference, dim);
    const std::array<double, 4> weights = corner_weights(in_piece);
    // Of several pieces at a point, the first wins.
    if (const double depth = *std::min_element(weights.begin(), weights.begin() + dim + 1); depth > deepest + 1e-12) {
      deepest = depth;
      best = {&piece, point_in(piece.in_source, in_piece)};
    }
  }
  EMAPR_ASSERT(best.first != nullptr);
  return best;
}

Point Overlay::align(int cell, const Point& reference, const Piece& piece, const Point& in_source) const {
  const CellShape& source = shapes_[piece.source];
  if (piece.gain == 0 || !(source.is_curved() || to_.cells[cell].is_curved()))
    return in_source;
  // One step of Newton's method is enough for a gap of the third order.
  const Point gap = shape_of(to_, to_.cells[cell]).map(reference) - source.map(in_source);
  const Point shift = source.jacobian(in_source).solve(gap);
  constexpr double farthest = 0.1;
  return in_source + std::min(1.0, farthest / norm(shift)) * shift;
}

} // namespace emapr
