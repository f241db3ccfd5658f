#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/element/finite_element.h>
#include <emapr/solver/cost_model.h>
#include <emapr/space/space.h>

#include <limits>

namespace emapr {
namespace {

// For each cell, a large mesh has about this many vertices, edges, faces and cells.
double shrunken_velocities(const ElementSizes& sizes, double n_cells) {
  const std::array<double, 4> share =
      sizes.dim == 2 ? std::array{0.5, 1.5, 1.0, 0.0} : std::array{0.19, 1.23, 2.05, 1.0};
  double per_cell = 0;
  for (int entity_dim = 0; entity_dim <= sizes.dim; ++entity_dim)
    per_cell += share[entity_dim] * unknowns_on_entity(sizes, entity_dim);
  return per_cell * n_cells;
}

double matrix_entries(const ElementSizes& sizes, double n_cells) {
  return (sizes.dim == 2 ? 0.7 : 0.5) * sizes.n_unknowns * sizes.n_unknowns * n_cells;
}

// Nested dissection leaves n log n entries in 2D, and n^(4/3) in 3D.
double factor_entries(const ElementSizes& sizes, double n_cells) {
  const double n = shrunken_velocities(sizes, n_cells);
  return sizes.dim == 2 ? 6 * n * std::log2(n + 2) : 17 * std::pow(n, 4.0 / 3);
}

} // namespace

double estimated_unknowns(const ElementSizes& sizes, double n_cells) {
  return shrunken_velocities(sizes, n_cells) + n_cells;
}

double estimated_memory(const ElementSizes& sizes, double n_cells, PreconditionerKind preconditioner, int n_ranks) {
  constexpr double libraries = 165e6;
  const double common = libraries * n_ranks + 1000 * n_cells + 26 * matrix_entries(sizes, n_cells);
  if (preconditioner == PreconditionerKind::direct)
    return common + 300 * estimated_unknowns(sizes, n_cells) + 16 * matrix_entries(sizes, n_cells) +
           10 * factor_entries(sizes, n_cells);
  return common + 800 * estimated_unknowns(sizes, n_cells);
}

// Multigrid takes about ten times the iterations, each of which reads the matrix where the other reads its factor
// twice.
PreconditionerKind choose_preconditioner(const ElementSizes& sizes, double n_cells, int n_ranks, double memory) {
  const bool fits = estimated_memory(sizes, n_cells, PreconditionerKind::direct, n_ranks) < 0.5 * memory;
  const bool is_faster = sizes.dim == 2 ? n_ranks <= 64 : shrunken_velocities(sizes, n_cells) < 6e4;
  return fits && is_faster ? PreconditionerKind::direct : PreconditionerKind::multigrid;
}

void check_size(const Case& settings, int dim, double n_cells, MPI_Comm comm) {
  const ElementSizes sizes = element_sizes(dim, settings.discretization);
  const PreconditionerKind kind = settings.solver.preconditioner;
  const double needed = estimated_memory(sizes, n_cells, kind, mpi::size(comm));
  const double available = available_memory(comm);
  const Origin& origin = settings.mesh.refinements > 0 ? settings.origins.at("mesh/refinements") : settings.mesh.origin;
  if (needed > available)
    origin.refuse(format(
        "%.3g cells at order %d need about %s of memory, but there is only %s. Use fewer cells or refinements, a lower "
        "order%s, or more machines.",
        n_cells, sizes.order, bytes_to_string(needed).c_str(), bytes_to_string(available).c_str(),
        kind == PreconditionerKind::direct ? ", 'solver/preconditioner = multigrid'" : ""));
  if (const double unknowns = estimated_unknowns(sizes, n_cells); unknowns > std::numeric_limits<int>::max())
    origin.refuse(format("%.3g cells at order %d have about %.3g unknowns after shrinking, and the limit is "
                         "2.1e9. Use fewer cells or refinements, or a lower order.",
                         n_cells, sizes.order, unknowns));
}

} // namespace emapr
