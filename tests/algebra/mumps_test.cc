#include "support/random_flow.h"

#include <emapr/algebra/interface_factor.h>
#include <emapr/algebra/mumps.h>

namespace emapr {

TEST(MumpsErrors, AdviseAnotherStepOnlyWhereItCanHelp) {
  const std::vector<std::tuple<int, std::string, bool>> examples{
      {-13, "out of memory", true}, {-10, "singular", true},   {-9, "workspace", true},
      {-50, "orders", false},       {-51, "32-bit", false},    {-52, "libraries", false},
      {-88, "orders", false},       {-69, "libraries", false}, {-22, "not in the case", false}};
  for (const auto& [status, cause, names_step] : examples) {
    const std::string message = explain_mumps_error(status);
    EXPECT_NE(message.find(cause), std::string::npos) << message;
    EXPECT_NE(message.find(std::to_string(status)), std::string::npos) << message;
    EXPECT_EQ(message.find("time/step") != std::string::npos, names_step) << message;
  }
}

TEST(LargeInterface, TakesACentralizedRightSide) {
  if (mpi::size(MPI_COMM_WORLD) == 1)
    GTEST_SKIP() << "one rank has no interface";
  const Mesh cube = jittered_box(3, 5, 1, MPI_COMM_WORLD);
  const Space large(cube, {});
  const Interface interface(large);
  EXPECT_GT(interface.n_global, 600);
  const std::size_t n = interface.numbers.size();
  Vector complement(n * n, 1e-3);
  for (std::size_t i = 0; i < n; ++i)
    complement[i * n + i] = 1 + mpi::rank(MPI_COMM_WORLD);
  const auto factor = make_interface_factor(interface, complement, Symmetry::general, RightSide::centralized);
  for (const double frequency : {1.0, 2.0}) {
    const auto solution = [&](std::size_t i) { return std::sin(frequency * interface.numbers[i]); };
    Vector x(n);
    for (std::size_t j = 0; j < n; ++j)
      for (std::size_t i = 0; i < n; ++i)
        x[i] += complement[j * n + i] * solution(j);
    factor->solve(x.data());
    for (std::size_t i = 0; i < n; ++i)
      EXPECT_NEAR(x[i], solution(i), 1e-12);
  }
}

} // namespace emapr
