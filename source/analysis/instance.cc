#include <emapr/analysis/instance.h>
#include <emapr/base/mpi.h>
#include <emapr/base/orders.h>
#include <emapr/checkpoint/listing.h>
#include <emapr/checkpoint/resumed_mesh.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/adaptation/forest.h>
#include <emapr/mesh/make_mesh.h>
#include <emapr/mesh/parallel/cell_blocks.h>
#include <emapr/mesh/repartition.h>
#include <emapr/solver/memory_model.h>

namespace emapr {
namespace {

/// Of the cells' maps.
int degree_for(const Discretization& discretization, int dim) {
  const bool is_curved = discretization.order > 1 && discretization.element == ElementKind::bubble;
  return is_curved ? limits::shape_degree(dim, discretization.order) : 1;
}

/// Walls that are off by a share of their size change a goal by about that share.
WallFit fit_for(const AccuracySettings& accuracy) {
  if (accuracy.adapts())
    return {std::max(accuracy.tolerance / 100, 1e-10), true};
  return {accuracy.estimates_goal() ? 1e-7 : 0};
}

/// The case's own, which for a forest is the first.
Mesh checked_mesh(const Case& settings, const WallFit& fit, MeshRules rules, MPI_Comm comm, MeshReport& report) {
  MeshRequest request;
  request.check_size = [&](int dim, double n_cells) {
    check_dimension(settings, dim);
    check_size(settings, dim, n_cells, comm);
  };
  request.curved = fit.gap > 0 || degree_for(settings.discretization, 2) > 1;
  request.intent = {&settings, rules, false, std::max(settings.discretization.order, request.curved ? 2 : 1), fit};
  Mesh mesh = make_mesh(settings.mesh, comm, request, report);
  const double gap = mpi::max(report.wall_gap.value_or(-1), comm);
  report.wall_gap = gap >= 0 ? std::optional(gap) : std::nullopt;
  return mesh;
}

// Leaves that do not fit the case's mesh are left for the comparison with the checkpoint to report.
Mesh starting_mesh(const Case& settings, bool resumes, MPI_Comm comm, MeshReport& report) {
  const std::optional<ResumedMesh> resumed =
      resumes ? std::optional<ResumedMesh>(std::in_place, settings.output.directory, comm) : std::nullopt;
  WallFit fit = fit_for(settings.accuracy);
  if (resumed) {
    report.copy = resumed->copy;
    fit.may_remesh = fit.may_remesh && checkpoint_steps(settings.output.directory, comm).empty();
    fit = resumed->fit.value_or(fit);
  }
  Mesh first = checked_mesh(settings, fit, resumed ? resumed->rules : MeshRules::present, comm, report);
  if (fit.gap == 0)
    return first;
  const int degree = degree_for(settings.discretization, first.dim);
  Forest forest = plant(std::make_shared<const Roots>(std::move(first)), degree, fit);
  if (resumed && resumed->fit)
    if (Forest stored{forest.roots, resumed->leaves, degree, fit}; is_whole(stored))
      forest = std::move(stored);
  return mesh_of(std::move(forest));
}

/// The partition and the order of the cells follow the geometry, and are undone here.
Mesh arranged_like(const Mesh& model, const Mesh& mesh) {
  const Vector own(model.cells.size(), mpi::rank(model.comm));
  const Vector ranks = CellBlocks(mesh).from_block(CellBlocks(model).to_block(own, 1), 1);
  std::map<std::int64_t, int> index_of_id;
  for (const Cell& cell : model.cells)
    index_of_id.emplace(cell.id, index_of_id.size());
  return repartition(mesh, {ranks.begin(), ranks.end()}, index_of_id);
}

} // namespace

Instance::Instance(Case own_settings, MPI_Comm comm, Log* shared_log, bool resumes)
    : settings(std::move(own_settings)), quiet_log(comm, nullptr), log(shared_log != nullptr ? *shared_log : quiet_log),
      problem(std::make_unique<Problem>(settings, starting_mesh(settings, resumes, comm, mesh_report), log, timings)) {}

Instance::Instance(Case own_settings, const Instance& other, const VariedConstant& constant)
    : settings(std::move(own_settings)), quiet_log(other.problem->mesh.comm, nullptr), log(quiet_log),
      mesh_report(constant.changes_mesh() ? MeshReport() : other.mesh_report) {
  const Problem& model = *other.problem;
  MPI_Comm comm = model.mesh.comm;
  const auto require_same_cells = [&](bool holds) {
    if (mpi::any(!holds, comm))
      constant.origin.refuse("a change of '" + constant.name +
                             "' changes which cells the mesh has, and not only where their vertices lie. Try it "
                             "without 'mesh/refinements'.");
  };
  if (constant.changes_mesh()) {
    const Forest* forest = model.mesh.forest.get();
    Mesh moved =
        checked_mesh(settings, forest != nullptr ? forest->fit : WallFit(), MeshRules::present, comm, mesh_report);
    require_same_cells(moved.n_global_cells == first_mesh(model.mesh).n_global_cells);
    if (forest != nullptr) {
      Forest same = *forest;
      same.roots = std::make_shared<const Roots>(arranged_like(forest->roots->mesh(), moved), *forest->roots);
      moved = mesh_of(std::move(same));
    }
    problem = std::make_unique<Problem>(settings, arranged_like(model.mesh, moved), log, timings);
    require_same_cells(problem->space.numbering().of_cells == model.space.numbering().of_cells);
  } else {
    problem = std::make_unique<Problem>(settings, model.meshed_space, log, timings);
  }
  problem->centre_like(model);
}

} // namespace emapr
