#include <emapr/algebra/amg.h>

#include <gtest/gtest.h>

#include <cmath>

namespace emapr {
namespace {

/// A cycle for second differences on each rank, applied to ones. They are enough for several levels.
Vector cycle_on_ones() {
  constexpr int n = 3000;
  SparseRows rows;
  rows.n_columns = n;
  for (int i = 0; i < n; ++i) {
    std::vector<std::pair<int, double>> entries{{i, 2}};
    for (const int j : {i - 1, i + 1})
      if (0 <= j && j < n)
        entries.emplace_back(j, -1);
    rows.append_row(entries);
  }
  const IndexList indices = unshared_indices(n, MPI_COMM_WORLD);
  const Amg amg(DistributedMatrix({rows, indices, indices}, MPI_COMM_WORLD));
  Vector x(n);
  amg.apply(Vector(n, 1).data(), x.data());
  return x;
}

TEST(Amg, DoesNotDependOnEarlierOnes) {
  const Vector first = cycle_on_ones();
  const Vector second = cycle_on_ones();
  for (std::size_t i = 0; i < first.size(); ++i)
    ASSERT_NEAR(second[i], first[i], 1e-10 * std::abs(first[i])) << i;
}

} // namespace
} // namespace emapr
