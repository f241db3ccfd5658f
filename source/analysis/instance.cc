#include <emapr/analysis/instance.h>
#include <emapr/base/mpi.h>
#include <emapr/checkpoint/cell_blocks.h>
#include <emapr/checkpoint/resumed_mesh.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/make_mesh.h>
#include <emapr/mesh/repartition.h>
#include <emapr/solver/memory_model.h>

namespace emapr {
namespace {

Mesh checked_mesh(const Case& settings, bool resumes, MPI_Comm comm, MeshReport& report) {
  MeshRequest request;
  request.check_size = [&](int dim, double n_cells) {
    check_dimension(settings, dim);
    check_size(settings, dim, n_cells, comm);
  };
  request.curved = settings.discretization.order > 1 && settings.discretization.element == ElementKind::bubble;
  request.intent.settings = &settings;
  request.intent.order = settings.discretization.order;
  if (resumes) {
    request.intent.rules = resumed_mesh_rules(settings.output.directory, comm);
    report.copy = resumed_mesh_copy(settings.output.directory, comm);
  }
  return make_mesh(settings.mesh, comm, request, report);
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
      problem(std::make_unique<Problem>(settings, checked_mesh(settings, resumes, comm, mesh_report), log, timings)) {}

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
    const Mesh moved = checked_mesh(settings, false, comm, mesh_report);
    require_same_cells(moved.n_global_cells == model.mesh.n_global_cells);
    problem = std::make_unique<Problem>(settings, arranged_like(model.mesh, moved), log, timings);
    require_same_cells(problem->space.numbering().of_cells == model.space.numbering().of_cells);
  } else {
    problem = std::make_unique<Problem>(settings, model, log, timings);
  }
  problem->centre_like(model);
}

} // namespace emapr
