#include <emapr/mesh/topology/pieces.h>

#include <emapr/mesh/topology/neighbours.h>

namespace emapr {

void find_pieces(Mesh& whole) {
  DisjointSets joined(whole.cells.size());
  Neighbours(whole).for_each_inner([&](const Side& a, const Side& b) {
    if (whole.cells[a.cell].boundary[a.face] == Cell::inner_face)
      joined.join(a.cell, b.cell);
  });
  std::vector<int> pieces;
  whole.n_pieces = joined.number(pieces);
  for (std::size_t cell = 0; cell < pieces.size(); ++cell)
    whole.cells[cell].piece = pieces[cell];
}

void join_pieces(const PeriodicLinks& links, Mesh& whole) {
  DisjointSets joined(whole.n_pieces);
  for (const auto& link : links.cells)
    joined.join(whole.cells[link.leader].piece, whole.cells[link.follower].piece);
  std::vector<int> pieces;
  whole.n_pieces = joined.number(pieces);
  for (Cell& cell : whole.cells)
    cell.piece = pieces[cell.piece];
}

} // namespace emapr
