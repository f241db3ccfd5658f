#include <emapr/solver/cost_model.h>

#include <cmath>

namespace emapr {
namespace {

double product_work(const MeshCounts& counts, int n) {
  return (counts.sizes.dim == 2 ? 2 : 3.5) * std::pow(n, 1.35) * (counts.cells + 3 * counts.curved_cells);
}

/// The terms are applied to each of a cell's functions, and its matrix is then handled entry by entry.
Work work_without_preconditioner(const MeshCounts& counts, int n, double for_each_entry) {
  return {product_work(counts, n) + 6.0 * n * counts.cells,
          0.7 * n * product_work(counts, n) + for_each_entry * n * n * counts.cells};
}

void add_factor(const FactorSize& factor, Symmetry symmetry, Work& work) {
  const int sides = symmetry == Symmetry::general ? 2 : 1;
  work.iteration += 0.4 * factor.entries;
  work.renewal += sides * (factor.operations / 55 + 4 * factor.entries);
}

} // namespace

Work factor_work(const MeshCounts& counts, int n, const FactorSize& factor, Symmetry symmetry) {
  Work work = work_without_preconditioner(counts, n, 11);
  // The small fronts.
  work.renewal += 6e3 * counts.cells;
  add_factor(factor, symmetry, work);
  work.analysis = 70.0 * n * n * counts.cells;
  return work;
}

Work star_cycle_work(const MeshCounts& counts, int n, const FactorSize& coarse_factor) {
  Work work = work_without_preconditioner(counts, n, 12);
  add_factor(coarse_factor, Symmetry::general, work);
  const double star = counts.star_size() * n / counts.sizes.n_unknowns;
  work.iteration += (0.7 * n + 10) * n * counts.cells + 0.25 * star * star * counts.vertices();
  work.renewal += 0.1 * std::pow(star, 3) * counts.vertices();
  work.analysis = (counts.sizes.dim == 2 ? 4e3 : 2e4) * counts.cells;
  return work;
}

Work expected_work(const MeshCounts& counts, FlowMethod method, Symmetry symmetry, bool viscosity_rules) {
  const int n = counts.sizes.n_unknowns;
  if (method == FlowMethod::factor)
    return factor_work(counts, n, counts.factor_size(counts.sizes), symmetry);
  if (method == FlowMethod::star_cycle)
    return star_cycle_work(counts, n, counts.factor_size({counts.sizes.dim, 1}));
  const double product = product_work(counts, n);
  return {work_without_preconditioner(counts, n, 0).iteration + 250 * counts.cells +
              (viscosity_rules ? 5 * product : 0),
          0, (viscosity_rules ? 3 : 1) * n * product};
}

} // namespace emapr
