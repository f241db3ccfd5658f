// The momentum equation's residual, tested with the sum φ of the Lagrange functions of the wall's nodes, is
// −∫(ν ∂u/∂n − p n) φ over the faces that are not open. That converges twice as fast as a surface integral. The share
// of the neighbouring boundaries is taken out, and the rest of the stress added.

#include <emapr/base/mpi.h>
#include <emapr/forms/divergence.h>
#include <emapr/forms/formulation.h>
#include <emapr/forms/wall_force.h>

namespace emapr {

WallForce::WallForce(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary,
                     int wall)
    : space_(space), boundary_(boundary), wall_(wall),
      reacts_(!boundary.conditions()[wall].is_open() && space.mesh().periodic_sign(wall) == 0),
      kinetic_(kinetic_pressure(discretization.formulation)), values_(space, face_degree(space.sizes())) {
  Vector marks(space.n_velocities());
  for (const BoundaryFace& face : boundary.faces())
    if (face.boundary == wall && reacts_)
      for (const int node : space.element().basis.face_nodes(face.face))
        marks[space.node_unknown(face.cell, node)] = 1;
  space.exchange().sum_shared(marks);
  const std::vector<bool> on_wall(marks.begin(), marks.end());

  for (int index = 0; index < space.n_batches(); ++index) {
    Batch batch{index, space.geometry(index), {}, {}, {}};
    for (int lane = 0; lane < space.n_lanes(index); ++lane)
      if (space.fluid(index)[lane] > 0)
        add_cell(index * simd_width + lane, on_wall, batch);
    if (batch.nodes.empty() && batch.sites.empty())
      continue;
    if (batch.geometry.curved && batch.geometry.curved->unsealed)
      batch.geometry.curved = space.geometry(index).curved->unsealed;
    batch.geometry.turns.clear();
    batch.divergence = cell_divergence(space, index, batch.geometry);
    batches_.push_back(std::move(batch));
  }
}

void WallForce::add_cell(int cell, const std::vector<bool>& on_wall, Batch& batch) const {
  const Mesh& mesh = space_.mesh();
  const ElementSizes& sizes = space_.sizes();
  std::vector<WallNode> nodes;
  for (int node = 0; node < sizes.n_outer_nodes; ++node)
    if (on_wall[space_.node_unknown(cell, node)])
      nodes.push_back(
          {cell % simd_width, node,
           map_to_cell(mesh, mesh.cells[cell], node_position(space_.element().basis.nodes()[node], sizes.order))});
  batch.nodes.insert(batch.nodes.end(), nodes.begin(), nodes.end());
  for (int face = 0; face <= sizes.dim; ++face)
    if (const int b = mesh.cells[cell].boundary[face];
        b == wall_ || (b != Cell::inner_face && !nodes.empty() && !boundary_.conditions()[b].is_open()))
      add_sites(cell, face, nodes, batch);
}

void WallForce::add_sites(int cell, int face, const std::vector<WallNode>& nodes, Batch& batch) const {
  const Mesh& mesh = space_.mesh();
  const int b = mesh.cells[cell].boundary[face];
  if (b == wall_ && boundary_.conditions()[b].fixes() == Fixes::rest)
    return;
  for (const FacePoint& point : values_.points(cell, face)) {
    Site site{point, b == wall_, b != wall_ && mesh.periodic_sign(b) != 0 ? &mesh.periodic_sides[b].motion : nullptr, 1,
              point.position};
    if (!site.is_own) {
      site.test = 0;
      site.lever = {};
      for (const WallNode& node : nodes) {
        site.test += values_.shape(point, node.node);
        site.lever += values_.shape(point, node.node) * node.position;
      }
    }
    batch.sites.push_back(site);
  }
}

// Across periodic sides the tractions cancel, but for how the motion changes their direction and lever.
std::array<Point, 2> WallForce::Site::share(const Point& traction) const {
  const Point force = point.weight * traction;
  if (onto_partner == nullptr)
    return {test * force, cross(lever, force)};
  const Point turned = onto_partner->rotation(force);
  return {0.5 * test * (force - turned), 0.5 * (cross(lever, force) - cross(onto_partner->rotation(lever), turned) -
                                                test * cross(onto_partner->translation, turned))};
}

void WallForce::watch(std::vector<bool>& batches) const {
  for (const Batch& batch : batches_)
    if (!batch.sites.empty())
      batches[batch.index] = true;
}

const WallForce::Batch* WallForce::find(int index) const {
  const auto found =
      std::partition_point(batches_.begin(), batches_.end(), [&](const Batch& batch) { return batch.index < index; });
  return found != batches_.end() && found->index == index ? &*found : nullptr;
}

std::array<Point, 2> WallForce::share_of(const Site& site, const Input& input) const {
  const CellField& u = input.fields.velocity;
  const Point& n = site.point.normal;
  const auto gradient = values_.gradient(site.point, u);
  const double viscosity = input.viscosity.on_face(values_, site.point, gradient, input.fields);
  const Point traction = viscosity * derivative_along(gradient, n) - values_.pressure(site.point, input.pressure) * n;
  // On a sealed face, or with a variable viscosity, the residual has the rest of the stress already.
  const bool has_rest =
      space_.is_sealed(site.point.cell, site.point.face) || (reacts_ && !input.viscosity.is_constant());
  const double rests = (has_rest ? 1 : 0) - (site.is_own ? 1 : 0);
  Point force = rests * viscosity * rest_of_stress(gradient, n) + (site.is_own ? Point() : traction);
  // The residual holds the solver's pressure, p − κ|u|².
  if (const Point value = values_.value(site.point, Part::whole, u); reacts_)
    force += kinetic_ * dot(value, value) * n;
  else
    force = force - traction;
  return site.share(force);
}

template <typename Add>
void WallForce::for_each_share(const Batch& batch, const Input& input, const Add& add) const {
  const int dim = space_.dim();
  CellField functional;
  functional.clear(space_.sizes());
  functional.add_scaled(Simd{} + 1, input.residual, space_.sizes());
  CellUnknowns residual;
  space_.cell_map(batch.index).collect(batch.geometry, functional, residual.data());
  for (const auto& [lane, node, position] : batch.nodes) {
    Point force;
    for (int c = 0; c < dim; ++c)
      force[c] = residual[node * dim + c][lane] -
                 batch.divergence[node * dim + c][lane] * input.cell_pressures[batch.index * simd_width + lane];
    add(lane, std::array{force, cross(position, force)});
  }
  for (const Site& site : batch.sites)
    add(site.point.cell % simd_width, share_of(site, input));
}

std::array<Point, 2> WallForce::evaluate(const SolvedMomentum& equation, const double* cell_pressures,
                                         const Vector& pressure) const {
  std::array<Point, 2> sums;
  CellFields functional;
  CellFields fields;
  for (const Batch& batch : batches_) {
    equation.residual.on_batch(batch.index, functional);
    if (!batch.sites.empty())
      equation.equations.read(batch.index, equation.viscosity.reads(), equation.w, fields);
    for_each_share(batch, {functional.velocity, fields, equation.viscosity, cell_pressures, pressure},
                   [&](int /*lane*/, const std::array<Point, 2>& share) {
                     sums[0] += share[0];
                     sums[1] += share[1];
                   });
  }
  return sums;
}

Simd WallForce::weighted(int batch, const Input& input, const double* weights) const {
  Simd sums{};
  if (const Batch* own = find(batch))
    for_each_share(*own, input, [&](int lane, const std::array<Point, 2>& share) {
      for (int i = 0; i < 6; ++i)
        sums[lane] += weights[i] * share[i / 3][i % 3];
    });
  return sums;
}

// The residual gives ∫p φ n with the exact pressure, and the surface integrals have the discrete one.
std::array<Point, 2> WallForce::hydrostatic(const HydrostaticPressure& exact, const Vector& levels,
                                            const Vector& pressure) const {
  // The force and the torque, then the sums of their terms' sizes.
  Vector sums(8);
  const auto add = [&](const Site& site, double p) {
    const std::array<Point, 2> share = site.share(p * site.point.normal);
    for (int i = 0; i < 6; ++i)
      sums[i] += share[i / 3][i % 3];
    sums[6] += std::abs(site.test * site.point.weight * p);
    sums[7] += norm(site.lever) * std::abs(site.point.weight * p);
  };
  const auto exact_at = [&](const FacePoint& point) {
    return exact(point.position) + levels[space_.mesh().cells[point.cell].piece];
  };
  for (const BoundaryFace& face : boundary_.faces())
    if (face.boundary == wall_ && reacts_)
      for (const FacePoint& point : values_.points(face.cell, face.face))
        add({point, true, nullptr, 1, point.position}, exact_at(point));
  for (const Batch& batch : batches_)
    for (const Site& site : batch.sites)
      if (const double discrete = values_.pressure(site.point, pressure); !reacts_)
        add(site, discrete);
      else if (!site.is_own)
        add(site, exact_at(site.point) - discrete);
  mpi::sum_each(sums, space_.comm());
  std::array<Point, 2> result;
  for (int i = 0; i < 6; ++i)
    result[i / 3][i % 3] = std::abs(sums[i]) > 1e-14 * sums[6 + i / 3] ? sums[i] : 0;
  return result;
}

} // namespace emapr
