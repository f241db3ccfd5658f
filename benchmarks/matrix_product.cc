// Times one product with a case's system matrix [A Bᵀ; B 0], shrunken and with no stored zeros, and prints JSON.
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/base/timer.h>
#include <emapr/input/match_mesh.h>
#include <emapr/input/read_case.h>
#include <emapr/mesh/make_mesh.h>
#include <emapr/solver/block_system.h>
#include <emapr/time/schemes.h>

#include <iostream>

namespace emapr {
namespace {

void measure_product(const Case& settings) {
  Log log(MPI_COMM_WORLD, nullptr);
  const Mesh mesh = make_mesh(settings.mesh, MPI_COMM_WORLD);
  const Space space(mesh, settings.discretization);
  const BoundaryConditions boundary(space, conditions_by_boundary(settings, mesh.boundaries), log);
  const Momentum momentum(space, settings.discretization, boundary);
  BlockSystem system({space, boundary.constraints(), momentum}, false);
  const StepCoefficients c = step_coefficients(settings.time.scheme, settings.time.step, settings.time.step);
  system.update({c.derivative[0], c.theta * settings.physics.viscosity, 0});

  const Vector x(space.zero_vector().size(), 1);
  Vector y = space.zero_vector();
  Vector gradient = space.zero_vector();
  Vector seconds(101);
  for (double& time : seconds) {
    const double start = wall_time();
    system.symmetric_block().multiply(x.data(), y.data());
    system.divergence_block().multiply(x.data(), space.pressure(y));
    system.divergence_block().multiply_transposed(space.pressure(x), gradient.data());
    time = wall_time() - start;
  }
  std::sort(seconds.begin(), seconds.end());
  std::cout << format("{\"seconds\": %g, \"entries\": %zu}\n", seconds[seconds.size() / 2],
                      system.symmetric_block().n_local_entries() + 2 * system.divergence_block().n_local_entries());
}

} // namespace
} // namespace emapr

int main(int argc, char** argv) {
  const emapr::mpi::Session session(argc, argv);
  try {
    emapr::measure_product(emapr::read_case(emapr::parse_command_line({argv + 1, argv + argc}), MPI_COMM_WORLD));
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
    return 1;
  }
}
