#include <emapr/analysis/instance.h>
#include <emapr/base/mpi.h>
#include <emapr/checkpoint/resumed_mesh.h>
#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/make_mesh.h>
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

bool has_same_unknowns(const Space& a, const Space& b) {
  const auto is_same = [](const Cell& one, const Cell& other) { return one.id == other.id; };
  const std::vector<Cell>& cells = a.mesh().cells;
  return !mpi::any(a.numbering().of_cells != b.numbering().of_cells || a.numbering().ghosts != b.numbering().ghosts ||
                       !std::equal(cells.begin(), cells.end(), b.mesh().cells.begin(), b.mesh().cells.end(), is_same),
                   a.comm());
}

} // namespace

Instance::Instance(Case own_settings, MPI_Comm comm, Log* shared_log, bool resumes)
    : settings(std::move(own_settings)), quiet_log(comm, nullptr), log(shared_log != nullptr ? *shared_log : quiet_log),
      problem(std::make_unique<Problem>(settings, checked_mesh(settings, resumes, comm, mesh_report), log, timings)) {}

Instance::Instance(Case own_settings, const Instance& other, const VariedConstant& constant)
    : settings(std::move(own_settings)), quiet_log(other.problem->mesh.comm, nullptr), log(quiet_log),
      mesh_report(constant.changes_mesh() ? MeshReport() : other.mesh_report) {
  const Problem& model = *other.problem;
  problem = constant.changes_mesh()
                ? std::make_unique<Problem>(settings, checked_mesh(settings, false, model.mesh.comm, mesh_report), log,
                                            timings)
                : std::make_unique<Problem>(settings, model, log, timings);
  if (constant.changes_mesh() && !has_same_unknowns(problem->space, model.space))
    constant.origin.refuse("a change of '" + constant.name +
                           "' changes which cells the mesh has, or their order. Let it move the vertices alone.");
  problem->centre_like(model);
}

} // namespace emapr
