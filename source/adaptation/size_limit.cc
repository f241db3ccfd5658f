#include <emapr/adaptation/size_limit.h>

#include <emapr/analysis/goal_error.h>
#include <emapr/base/memory.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/solver/memory_model.h>

#include <cmath>
#include <limits>

namespace emapr {
namespace {

/// With the method that a run can always fall back on.
double needed_memory(const Case& settings, const Mesh& mesh, double n_cells) {
  const auto of_element = [&](const Discretization& element, double n) {
    const bool is_steady = settings.time.is_steady();
    const FlowMethod method = settings.solver.preconditioner == PreconditionerKind::direct ? FlowMethod::factor
                              : is_steady                                                  ? FlowMethod::star_cycle
                                                                                           : FlowMethod::block_cycle;
    return estimated_memory(typical_counts(element_sizes(mesh.dim, element), n, mpi::size(mesh.comm)),
                            {element, method, is_steady, static_cast<int>(settings.physics.scalars.size())});
  };
  if (!settings.accuracy.estimates_goal())
    return of_element(settings.discretization, n_cells);
  const RicherElement richer(settings.discretization, mesh.dim);
  return of_element(richer.discretization, std::ldexp(n_cells, richer.bisections));
}

/// The estimates are rough, and two problems exist side by side for a while.
double usable_memory(const Case& settings, const Mesh& mesh, double cap) {
  const double of_libraries = needed_memory(settings, mesh, 1);
  return of_libraries + 0.5 * (cap - of_libraries);
}

} // namespace

TrialForest::TrialForest(const Mesh& mesh, const std::vector<int>& bisections)
    : forest(adapted(mesh, bisections)), n_cells(mpi::sum(static_cast<double>(forest.leaves.size()), mesh.comm)) {}

SizeLimit::SizeLimit(const Case& settings, const Mesh& mesh) : settings_(settings) {
  const MemoryCap cap = tightest_memory_cap(mesh.comm);
  memory_ = format("the memory that %s leaves (%s)", cap.source.c_str(), bytes_to_string(cap.bytes).c_str());
  const double usable = usable_memory(settings, mesh, cap.bytes);
  // Beyond that, an int cannot number all that a cell has.
  const double most_numbered =
      std::numeric_limits<int>::max() / (2.0 * element_sizes(mesh.dim, settings.discretization).n_unknowns);
  for (cells_in_memory_ = most_numbered;
       cells_in_memory_ > 1 && needed_memory(settings, mesh, cells_in_memory_) > usable;)
    cells_in_memory_ *= 0.9;
}

double SizeLimit::most_cells(const Space& space) const {
  const double share =
      static_cast<double>(settings_.accuracy.max_unknowns) / static_cast<double>(space.n_full_unknowns());
  return share > 0 ? std::min(cells_in_memory_, share * static_cast<double>(space.mesh().n_global_cells))
                   : cells_in_memory_;
}

std::shared_ptr<const MeshedSpace> SizeLimit::try_forest(const Problem& problem, TrialForest trial) const {
  if (trial.n_cells > std::max(static_cast<double>(problem.mesh.n_global_cells), most_cells(problem.space)))
    return nullptr;
  auto next = std::make_shared<const MeshedSpace>(mesh_of(std::move(trial.forest)), settings_.discretization,
                                                  problem.boundary.conditions());
  const std::int64_t most = settings_.accuracy.max_unknowns;
  return most == 0 || next->space.n_full_unknowns() <= std::max(most, problem.space.n_full_unknowns()) ? next : nullptr;
}

std::string SizeLimit::explanation(const Space& space) const {
  const bool is_memory = most_cells(space) == cells_in_memory_;
  const std::string name =
      is_memory ? memory_ : "'accuracy/max unknowns' = " + std::to_string(settings_.accuracy.max_unknowns);
  return format("A finer mesh is more than %s allows. %s, or try a higher 'discretization/order'.", name.c_str(),
                is_memory ? "Use more machines" : "Raise that limit");
}

bool estimate_fits_memory(const Case& settings, const Mesh& mesh) {
  return needed_memory(settings, mesh, static_cast<double>(mesh.n_global_cells)) <=
         usable_memory(settings, mesh, available_memory(mesh.comm));
}

} // namespace emapr
