#include <emapr/algebra/numbering.h>
#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>

#include <algorithm>
#include <iterator>
#include <numeric>

namespace emapr {

void Numbering::claim(int n, MPI_Comm comm) {
  n_owned = n;
  first_owned = static_cast<int>(mpi::sum_before(n, comm));
  n_global = static_cast<int>(mpi::sum(std::int64_t{n}, comm));
}

void Numbering::make_local() {
  EMAPR_ASSERT(ghosts.empty());
  const auto is_ghost = [&](int global) { return global < first_owned || global >= first_owned + n_owned; };
  std::copy_if(of_cells.begin(), of_cells.end(), std::back_inserter(ghosts), is_ghost);
  std::sort(ghosts.begin(), ghosts.end());
  ghosts.erase(std::unique(ghosts.begin(), ghosts.end()), ghosts.end());
  for (int& unknown : of_cells) {
    EMAPR_ASSERT(0 <= unknown && unknown < n_global);
    unknown = is_ghost(unknown)
                  ? n_owned + static_cast<int>(std::lower_bound(ghosts.begin(), ghosts.end(), unknown) - ghosts.begin())
                  : unknown - first_owned;
  }
}

Numbering shared_by_all(int n, MPI_Comm comm) {
  const int n_owned = mpi::rank(comm) == 0 ? n : 0;
  Numbering numbering{n, n - n_owned, n_owned, std::vector<int>(n - n_owned), {}};
  std::iota(numbering.ghosts.begin(), numbering.ghosts.end(), 0);
  return numbering;
}

} // namespace emapr
