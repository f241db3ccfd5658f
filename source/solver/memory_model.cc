
#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/solver/memory_model.h>

#include <limits>

namespace emapr {

namespace {

/// For each cell, while the file is written.
double bytes_of_field_file(const ElementSizes& sizes) {
  const int n_points = n_polynomials(sizes.dim, std::min(sizes.order, 2));
  const int pieces_along_edge = (sizes.order + 1) / 2;
  return 13 * (sizes.dim == 2 ? 8 : 17) * n_points * std::pow(pieces_along_edge, sizes.dim);
}

} // namespace

double estimated_memory(const MeshCounts& counts, const MemoryUse& use) {
  const ElementSizes& sizes = counts.sizes;
  const double unknowns = counts.velocities + counts.cells;
  const double matrix_entries =
      (sizes.dim == 2 ? 0.7 : 0.5) * std::pow(sizes.n_unknowns + use.n_joint_scalars * sizes.n_nodes, 2) * counts.cells;
  constexpr double libraries = 168e6;
  const double on_curved_cells = 13.0 * sizes.dim * sizes.dim * sizes.n_nodes * sizes.n_scalars * counts.curved_cells;
  // Newton's method needs all of a cell's matrix.
  const bool keeps_matrices = use.discretization.formulation != Formulation::emapr || sizes.is_split;
  const double of_convection = keeps_matrices ? 8 * std::pow(sizes.dim * sizes.n_scalars, 2) * counts.cells : 0;
  const double of_scalars = use.n_scalars * (8.0 * sizes.n_nodes * sizes.n_nodes + 100 * sizes.n_nodes) * counts.cells;
  const double common = libraries * counts.ranks + 800 * counts.cells + on_curved_cells + of_convection + of_scalars +
                        (use.assembles ? 70 * matrix_entries : 0) +
                        (use.writes_fields ? bytes_of_field_file(sizes) * counts.cells : 0);
  if (use.method == FlowMethod::block_cycle)
    return common + 1060 * unknowns;
  // Whether a run in time will come to factor its convection is not known yet, so this lies between the two.
  const double of_factor = 20 * matrix_entries + (use.is_far_from_symmetric ? 11 : 9) *
                                                     counts.factor_size(sizes, use.n_joint_scalars).entries;
  if (use.method == FlowMethod::factor)
    return common + 700 * unknowns + of_factor;
  const double of_stars =
      2.3 * std::pow(sizes.n_unknowns, 2) * counts.cells + 3.5 * std::pow(counts.star_size(), 2) * counts.vertices();
  return common + 900 * unknowns + of_stars + 14 * counts.factor_size({sizes.dim, 1}).entries +
         use.factored_share * of_factor;
}

void check_size(const Case& settings, int dim, double n_cells, MPI_Comm comm) {
  const MeshCounts counts = typical_counts(element_sizes(dim, settings.discretization), n_cells, mpi::size(comm));
  const bool is_direct = settings.solver.preconditioner == PreconditionerKind::direct;
  const double needed =
      estimated_memory(counts, {settings.discretization, is_direct ? FlowMethod::factor : FlowMethod::block_cycle,
                                settings.time.is_steady()});
  const MemoryCap cap = tightest_memory_cap(comm);
  const Origin& origin = settings.mesh.refinements > 0 ? settings.origins.at("mesh/refinements") : settings.mesh.origin;
  if (needed > cap.bytes)
    origin.refuse(format("%.3g cells at order %d need about %s of memory, but %s leaves only %s. Use fewer cells or "
                         "refinements, a lower order%s, or more memory or machines.",
                         n_cells, counts.sizes.order, bytes_to_string(needed).c_str(), cap.source.c_str(),
                         bytes_to_string(cap.bytes).c_str(), is_direct ? ", 'solver/preconditioner = multigrid'" : ""));
  if (const double unknowns = counts.velocities + n_cells; unknowns > std::numeric_limits<int>::max())
    origin.refuse(format("%.3g cells at order %d have about %.3g unknowns after shrinking, and the limit is "
                         "2.1e9. Use fewer cells or refinements, or a lower order.",
                         n_cells, counts.sizes.order, unknowns));
}

} // namespace emapr
