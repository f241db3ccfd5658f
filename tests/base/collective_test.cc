#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>

#include <gtest/gtest.h>

namespace emapr {

TEST(Errors, ReachEveryRankFromTheLast) {
  const int last = mpi::size(MPI_COMM_WORLD) - 1;
  try {
    agree_on_errors(MPI_COMM_WORLD, [&] {
      if (mpi::rank(MPI_COMM_WORLD) == last)
        throw InputError("the cause");
    });
    FAIL() << "no error came";
  } catch (const InputError& error) {
    EXPECT_STREQ(error.what(), "the cause");
  }
}

TEST(Exchange, DeliversEachListToItsRank) {
  const int me = mpi::rank(MPI_COMM_WORLD);
  const int n_ranks = mpi::size(MPI_COMM_WORLD);
  std::vector<std::vector<int>> outgoing(n_ranks);
  for (int to = 0; to < n_ranks; ++to)
    outgoing[to].assign(to + me, 10 * me + to);
  const auto incoming = mpi::exchange(outgoing, MPI_COMM_WORLD);
  for (int from = 0; from < n_ranks; ++from)
    EXPECT_EQ(incoming[from], std::vector<int>(from + me, 10 * from + me));
}

TEST(Text, NumbersReadBackExactly) {
  for (const double value : {0.1, 1.0 / 3, -2.5e-300, 6.02e23})
    EXPECT_EQ(std::stod(exact_text(value)), value);
}

} // namespace emapr
