#include <emapr/base/mpi.h>

#include <gtest/gtest.h>

int main(int argc, char** argv) {
  const emapr::mpi::Session session;
  testing::InitGoogleTest(&argc, argv);
  if (emapr::mpi::rank(MPI_COMM_WORLD) != 0)
    GTEST_FLAG_SET(brief, true);
  return RUN_ALL_TESTS();
}
