#pragma once

#include <mpi.h>

#include <vector>

namespace emapr {

/// The unknowns of one rank's cells. Local indices count the owned ones first, then the ghosts.
struct Numbering {
  int n_global = 0;
  int first_owned = 0;
  int n_owned = 0;
  /// Global numbers, ascending.
  std::vector<int> ghosts;
  /// For each cell, the local indices of its unknowns.
  std::vector<int> of_cells;

  /// Collective. Gives this rank n unknowns, which follow those of the lower ranks.
  void claim(int n, MPI_Comm comm);
  /// Turns global numbers in of_cells into local indices, and lists the ghosts.
  void make_local();

  int n_local() const { return n_owned + static_cast<int>(ghosts.size()); }
  int global(int local) const { return local < n_owned ? first_owned + local : ghosts[local - n_owned]; }
};

/// Of n unknowns that the first rank owns and all others hold too. It lists no cells yet.
Numbering shared_by_all(int n, MPI_Comm comm);

} // namespace emapr
