// Times one product with a case's system matrix [A Bᵀ; B 0], shrunken and with no stored zeros, and measures the
// memory's bandwidth. Prints JSON.
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/base/timer.h>
#include <emapr/input/read_case.h>
#include <emapr/mesh/make_mesh.h>
#include <emapr/time/problem.h>
#include <emapr/time/schemes.h>

#include <iostream>

namespace emapr {
namespace {

SparseRows system_matrix(const Case& settings) {
  Log log(MPI_COMM_SELF, nullptr);
  Timings timings;
  const Problem problem(settings, make_mesh(settings.mesh, MPI_COMM_SELF), log, timings);
  const StepCoefficients c = step_coefficients(settings.time.scheme, settings.time.step);
  const Incompressibility incompressibility(problem.equations);
  const SystemSetup setup{problem.equations, incompressibility, settings.discretization};
  BlockOperator system(setup, {velocity_field});
  const FieldWeights weights(problem.equations.n_fields(), {c.sigma, c.theta});
  system.update(weights, weights);
  SparseRows a = system.matrix(false);
  drop_zeros(a);
  const SparseRows& b = incompressibility.free_rows();
  const SparseRows gradient = transpose(b);

  SparseRows whole;
  whole.n_columns = a.n_rows() + b.n_rows();
  const auto append = [&](const SparseRows& block, int row, int first_column) {
    for (std::size_t e = block.start[row]; e < block.start[row + 1]; ++e) {
      whole.columns.push_back(first_column + block.columns[e]);
      whole.values.push_back(block.values[e]);
    }
  };
  for (int row = 0; row < whole.n_columns; ++row) {
    if (row < a.n_rows()) {
      append(a, row, 0);
      append(gradient, row, a.n_rows());
    } else {
      append(b, row - a.n_rows(), 0);
    }
    whole.start.push_back(whole.values.size());
  }
  return whole;
}

/// The median time of each piece of work. They take turns, so that a slow spell of the machine hits all alike.
Vector median_seconds(const std::vector<std::function<void()>>& works) {
  constexpr std::size_t rounds = 41;
  std::vector<Vector> seconds(works.size());
  for (std::size_t i = 0; i < rounds * works.size(); ++i) {
    const double start = wall_time();
    works[i % works.size()]();
    seconds[i % works.size()].push_back(wall_time() - start);
  }
  Vector medians;
  for (Vector& times : seconds) {
    std::sort(times.begin(), times.end());
    medians.push_back(times[rounds / 2]);
  }
  return medians;
}

void measure_product(const Case& settings) {
  const SparseRows matrix = system_matrix(settings);
  BlockMatrix trilinos({unshared_indices(matrix.n_rows(), MPI_COMM_SELF)}, MPI_COMM_SELF);
  trilinos.set_block(0, 0, matrix);
  const Vector x(matrix.n_rows(), 1);
  Vector y(x.size());

  // STREAM's triad, and a product that only reads, on arrays far larger than any cache.
  constexpr std::size_t n = 30'000'000;
  const Vector first(n, 1);
  const Vector second(n, 2);
  Vector sum(n);
  const Vector seconds =
      median_seconds({[&] { matrix.multiply(x.data(), y.data()); }, [&] { combine(sum, 1, first, 3, second); },
                      [&] { trilinos.multiply({x.data()}, {y.data()}, false); },
                      [&] { sum[0] = local_dot(first.data(), second.data(), n); }});
  std::cout << format(R"({"entries": %zu, "bytes": %zu, "seconds": %g, "trilinos_seconds": %g, )"
                      R"("triad_bandwidth": %g, "read_bandwidth": %g})",
                      matrix.values.size(), 12 * matrix.values.size() + 24 * x.size(), seconds[0], seconds[2],
                      24.0 * n / seconds[1], 16.0 * n / seconds[3])
            << '\n';
}

} // namespace
} // namespace emapr

int main(int argc, char** argv) {
  const emapr::mpi::Session session;
  try {
    emapr::measure_product(emapr::read_case(emapr::parse_command_line({argv + 1, argv + argc}), MPI_COMM_WORLD));
  } catch (const std::exception& error) {
    std::cerr << "Error: " << error.what() << '\n';
    return 1;
  }
}
