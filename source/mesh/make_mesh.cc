#include <emapr/mesh/make_mesh.h>

#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/mesh/building/box.h>
#include <emapr/mesh/building/refine.h>
#include <emapr/mesh/building/wall_layers.h>
#include <emapr/mesh/formats/read_mesh.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/geometry/map_vertices.h>
#include <emapr/mesh/geometry/round_walls.h>
#include <emapr/mesh/geometry/untangle.h>
#include <emapr/mesh/measures.h>
#include <emapr/mesh/parallel/cell_order.h>
#include <emapr/mesh/parallel/distribute.h>
#include <emapr/mesh/topology/periodic.h>
#include <emapr/mesh/topology/pieces.h>

#include <limits>

namespace emapr {
namespace {

using SizeCheck = std::function<void(int dim, double n_cells)>;

void check_refined_size(const MeshSettings& settings, int dim, double n_coarse_cells, const SizeCheck& check_size) {
  const double n_cells = n_coarse_cells * std::exp2(static_cast<double>(dim) * settings.refinements);
  if (check_size)
    check_size(dim, n_cells);
  constexpr int most_cells = std::numeric_limits<int>::max();
  if (n_cells > most_cells)
    throw InputError(settings.origin.message(
        format("the mesh would have %.3g cells, and at most %d can be numbered. Use a coarser mesh, or fewer "
               "refinements.",
               n_cells, most_cells)));
}

Mesh mesh_from_box(const MeshSettings& settings, MPI_Comm comm, const SizeCheck& check_size) {
  Box box = *settings.box;
  check_refined_size(settings, box.dim, count_cells(box), check_size);
  for (int axis = 0; axis < box.dim; ++axis)
    box.subdivisions[axis] <<= settings.refinements;
  return make_box(box, comm);
}

/// How far a mesh's walls are from where the mapping takes those that it had before: the largest mean over a boundary.
double largest_wall_shift(const Mesh& before, const MeshSettings& settings, const Mesh& after) {
  constexpr int degree = 5;
  std::vector<double> volumes(before.boundaries.size());
  std::vector<double> areas(volumes.size());
  for (std::size_t index = 0; index < before.cells.size(); ++index)
    for (int face = 0; face <= before.dim; ++face) {
      const Cell& cell = before.cells[index];
      if (cell.boundary[face] == Cell::inner_face || !(cell.is_curved() || settings.mapping.is_set()))
        continue;
      const std::array shapes{shape_of(before, cell), shape_of(after, after.cells[index])};
      for (const LatticeIndex& point : lattice(before.dim - 1, degree)) {
        Point reference;
        for (int i = 0; i < before.dim; ++i)
          reference += lattice_point(point)[i] * reference_corner(i < face ? i : i + 1);
        Point x = shapes[0].map(reference);
        if (settings.mapping.is_set())
          x = 1 / settings.scale * settings.mapping(settings.scale * x, 0);
        const Point area = shapes[1].jacobian(reference).outward_area(before.dim, face);
        const double volume = std::abs(dot(shapes[1].map(reference) - x, area));
        // A mapping need not be finite between the nodes.
        volumes[cell.boundary[face]] += std::isfinite(volume) ? volume : 0;
        areas[cell.boundary[face]] += norm(area);
      }
    }
  double largest = 0;
  for (std::size_t b = 0; b < areas.size(); ++b)
    largest = std::max(largest, areas[b] > 0 ? volumes[b] / areas[b] : 0);
  return largest;
}

/// The steps that one rank takes on the whole mesh.
class WholeMesh {
public:
  WholeMesh(const MeshSettings& settings, const MeshRequest& request, MeshReport& report)
      : settings_(settings), request_(request), report_(report) {
    MeshIntent intent = request.intent;
    intent.order = request.curved ? intent.order : settings.refinements > 0 ? 2 : 1;
    whole_ = settings.box ? make_box(*settings.box, MPI_COMM_SELF) : read_mesh(settings, intent, report);
    if (intent.order == 1)
      straighten(whole_);
    if (const Case* input = request.intent.settings) {
      conditions_ = conditions_by_boundary(*input, whole_.boundaries, whole_.left_out);
      pairs_ = periodic_pairs(*input, whole_.boundaries, whole_.left_out);
    }
    is_wall_.resize(whole_.boundaries.size());
    for (std::size_t b = 0; b < conditions_.size(); ++b)
      is_wall_[b] = conditions_[b].fixes() == Fixes::rest;
  }

  int dim() const { return whole_.dim; }
  double count_final_cells() const { return count_layered_cells(whole_, is_wall_, settings_.wall_layers); }

  Mesh shape() && {
    const bool stands_for_geometry = request_.intent.fit.gap > 0;
    if (stands_for_geometry && settings_.box)
      report_.wall_gap = 0;
    const std::optional<Mesh> as_meshed = report_.wall_gap ? std::optional(whole_) : std::nullopt;
    if (settings_.mapping.is_set() && !stands_for_geometry)
      keep_quadratic_parts("the mesh has a 'mapping'.");
    if (settings_.mapping.is_set())
      map_vertices(settings_.mapping, settings_.scale, whole_);
    if (whole_.shape_degree > 2 && has_tangled_cell(whole_) && !(stands_for_geometry && untangle_with_details()))
      keep_quadratic_parts("some cells fold if they follow them. Refine the walls.");
    if (has_tangled_cell(whole_))
      untangle(links(), whole_, report_);
    else if (request_.curved && whole_.bends.empty() &&
             std::any_of(conditions_.begin(), conditions_.end(),
                         [](const BoundaryCondition& one) { return one.fixes() == Fixes::normal; }))
      round_slip_walls(conditions_, links(), whole_);
    if (as_meshed)
      report_.wall_gap = report_.wall_gap.value_or(0) + largest_wall_shift(*as_meshed, settings_, whole_);
    if (whole_.n_pieces > 1 || whole_.has_solids)
      join_pieces(links(), whole_);
    if (settings_.wall_layers > 0)
      whole_ = add_wall_layers(std::move(whole_), is_wall_, settings_.wall_layers, pairs_);
    return std::move(whole_);
  }

private:
  void keep_quadratic_parts(const std::string& cause) {
    if (whole_.shape_degree > 2)
      report_.warnings.push_back("the walls are only quadratic, which limits the element's order there, since " +
                                 cause);
    drop_details(whole_);
  }

  /// Bends the inner edges of the quadratic parts. Returns false, and changes nothing, unless that is enough.
  bool untangle_with_details() {
    Mesh quadratic = whole_;
    drop_details(quadratic);
    Remarks remarks;
    untangle(links(), quadratic, remarks);
    Mesh both = whole_;
    for (std::size_t index = 0; index < both.cells.size(); ++index)
      set_bends(both, both.cells[index], shape_of(quadratic, quadratic.cells[index]).bends,
                shape_of(whole_, whole_.cells[index]).details);
    if (!remarks.warnings.empty() || has_tangled_cell(both))
      return false;
    whole_ = std::move(both);
    report_.notes.insert(report_.notes.end(), remarks.notes.begin(), remarks.notes.end());
    return true;
  }

  PeriodicLinks links() { return periodic_links(pairs_, whole_); }

  const MeshSettings& settings_;
  const MeshRequest& request_;
  MeshReport& report_;
  Mesh whole_;
  std::vector<BoundaryCondition> conditions_;
  std::vector<PeriodicPair> pairs_;
  std::vector<bool> is_wall_;
};

Mesh shape_on_first_rank(const MeshSettings& settings, MPI_Comm comm, const MeshRequest& request, MeshReport& report) {
  if (settings.box)
    check_refined_size(settings, settings.box->dim, count_cells(*settings.box), request.check_size);
  std::optional<WholeMesh> first;
  agree_on_errors(comm, [&] {
    if (mpi::rank(comm) == 0)
      first.emplace(settings, request, report);
  });
  Mesh whole;
  whole.dim = static_cast<int>(mpi::max(first ? first->dim() : 0, comm));
  check_refined_size(settings, whole.dim, mpi::max(first ? first->count_final_cells() : 0, comm), request.check_size);
  agree_on_errors(comm, [&] {
    if (first)
      whole = std::move(*first).shape();
  });
  MPI_Bcast(&whole.n_global_cells, 1, MPI_INT64_T, 0, comm);
  return whole;
}

Mesh mesh_from_first_rank(const MeshSettings& settings, MPI_Comm comm, const MeshRequest& request, MeshReport& report) {
  Mesh mesh = shape_on_first_rank(settings, comm, request, report);

  // Children stay with their parent, so a mesh too coarse to be shared evenly is refined before it is partitioned.
  const std::int64_t enough_cells = std::int64_t{100} * mpi::size(comm);
  int level = 0;
  for (std::int64_t n = mesh.n_global_cells; level < settings.refinements && n < enough_cells; ++level) {
    n <<= mesh.dim;
    if (mpi::rank(comm) == 0)
      mesh = refine(mesh);
  }
  mesh = distribute(mesh, comm);
  for (; level < settings.refinements; ++level)
    mesh = refine(mesh);
  return mesh;
}

// Layers and refinements put vertices on curved edges.
void refuse_inverted_corners(const MeshSettings& settings, const Mesh& mesh) {
  agree_on_errors(mesh.comm, [&] {
    for (const Cell& cell : mesh.cells)
      if (cell.is_curved() && shape_of(mesh, cell).is_inside_out())
        settings.origin.refuse(
            "'wall layers' or 'refinements' leave a cell at " + to_string(cell_centre(mesh, cell), mesh.dim) +
            " that is too thin for its curved edges. Use fewer, or a mesh that is finer along the wall. "
            "One that has thin cells of its own needs no 'wall layers'.");
  });
}

} // namespace

Mesh make_mesh(const MeshSettings& settings, MPI_Comm comm, const MeshRequest& request, MeshReport& report) {
  const bool is_plain_box = settings.box && !settings.mapping.is_set() && settings.wall_layers == 0;
  Mesh mesh = is_plain_box ? mesh_from_box(settings, comm, request.check_size)
                           : mesh_from_first_rank(settings, comm, request, report);
  // A box has one region, so this can only refuse.
  if (settings.box && request.intent.settings != nullptr)
    settings_by_region(*request.intent.settings, mesh.regions);
  for (Point& vertex : mesh.vertices)
    vertex = settings.scale * vertex;
  for (Bends& bends : mesh.bends)
    for (Point& bend : bends)
      bend = settings.scale * bend;
  for (Point& detail : mesh.details)
    detail = settings.scale * detail;
  refuse_inverted_corners(settings, mesh);
  if (!request.curved)
    straighten(mesh);
  put_curved_cells_last(mesh);

  if (const Case* input = request.intent.settings;
      input != nullptr && !join_periodic_sides(periodic_pairs(*input, mesh.boundaries, mesh.left_out), mesh))
    report.old_readings.emplace_back("periodic sides that face the same way are joined as translates");
  if (!report.old_readings.empty())
    report.warnings.push_back(
        "the checkpoint is from a release that read this mesh otherwise, and the run goes on as it "
        "began: " +
        join(report.old_readings, "; ") + ". To read it as it is meant, start again.");
  if (mesh.n_pieces > 1)
    report.notes.push_back(format("The mesh has %d pieces that no fluid passes between, each with its own level of the "
                                  "pressure.",
                                  mesh.n_pieces));
  return mesh;
}

} // namespace emapr
