#include <emapr/base/mpi.h>
#include <emapr/forms/scalar_fluxes.h>

namespace emapr {
namespace {

/// At a node with a given value, a wall's law is not enforced. Where an inlet meets a wall whose layer is not resolved,
/// it would draw a large flux straight from the inlet.
std::vector<BoundaryFace> faces_with_value_or_law(const Scalar& scalar) {
  std::vector<BoundaryFace> faces;
  for (const BoundaryFace& face : scalar.boundary.faces())
    if (const auto& [value, flux] = scalar.boundary.conditions()[face.boundary];
        value.is_set() || flux.depends_on_scalars())
      faces.push_back(face);
  return faces;
}

/// The fluid's faces that have a residual. Those of a boundary with data count as one more, after the last: its
/// flux is the one through its outer faces.
std::vector<BoundaryFace> reacting_faces_of_fluid(const Scalar& scalar) {
  const Space& space = scalar.space.flow();
  std::vector<BoundaryFace> faces;
  for (BoundaryFace& face : boundary_faces(space)) {
    const bool is_interface = space.mesh().cells[face.cell].is_interface[face.face];
    if (!is_interface && !scalar.boundary.conditions()[face.boundary].value.is_set())
      continue;
    face.boundary = !scalar.boundary.conditions()[face.boundary].is_set()
                        ? face.boundary
                        : static_cast<int>(space.mesh().boundaries.size());
    faces.push_back(std::move(face));
  }
  return faces;
}

} // namespace

ScalarFluxes::ScalarFluxes(const Scalar& scalar, const ScalarLoad& load, const WallFluxTerms& walls)
    : scalar_(scalar), load_(load), walls_(walls),
      is_given_(mpi::any(!scalar.boundary.nodes().empty(), scalar.space.comm())),
      given_(scalar, faces_with_value_or_law(scalar), Domain::whole) {
  if (scalar.media.size() > 1)
    interface_.emplace(scalar, reacting_faces_of_fluid(scalar), Domain::fluid);
}

std::set<std::pair<int, int>> ScalarFluxes::batches_of_laws() const {
  std::set<std::pair<int, int>> pairs;
  for (const BoundaryFace& face : scalar_.boundary.faces())
    if (walls_.count(face.boundary) > 0)
      pairs.emplace(face.boundary, face.cell / simd_width);
  return pairs;
}

void ScalarFluxes::add_gradient(const Equations& equations, const Vector& weights, FieldGradient& gradient) const {
  if (is_given_)
    given_.add_gradient(weights, gradient);
  if (interface_)
    interface_->add_gradient(weights, gradient);
  const Vector at_given = given_.weights_at_nodes(weights);
  CellFields tests;
  CellFields functional;
  for (const auto& [wall, batch] : batches_of_laws()) {
    tests.clear({scalar_.field}, equations.space().sizes());
    for (int lane = 0; lane < scalar_.space.n_lanes(batch); ++lane)
      for (int node = 0; node < scalar_.space.unknowns_per_cell(); ++node) {
        const int index = scalar_.space.unknowns(batch * simd_width + lane)[node];
        tests.scalar(scalar_.field)[node][lane] =
            scalar_.boundary.constraints().is_free(index) ? weights[wall] : at_given[index];
      }
    functional.clear(walls_.at(wall)->variables(), equations.space().sizes());
    walls_.at(wall)->add_transposed(batch, 1, tests, functional);
    gradient.add(batch, functional);
  }
}

// The functions of a cell's nodes add up to 1.
Vector ScalarFluxes::evaluate(const Equations& equations, const std::optional<Residual>& residual,
                              const FieldPointers& w) const {
  Vector fluxes = load_.fluxes();
  if (is_given_)
    add_scaled(fluxes, 1, given_.evaluate(residual.value(), w[scalar_.field]));
  if (interface_)
    add_scaled(fluxes, 1, interface_->evaluate(residual.value(), w[scalar_.field]));
  Vector at_given(walls_.empty() ? 0 : scalar_.space.size());
  CellFields values;
  CellFields functional;
  for (const auto& [wall, batch] : batches_of_laws()) {
    equations.read(batch, walls_.at(wall)->variables(), w, values);
    functional.clear({scalar_.field}, equations.space().sizes());
    walls_.at(wall)->add_residual(batch, 1, values, functional);
    for (int lane = 0; lane < scalar_.space.n_lanes(batch); ++lane)
      for (int node = 0; node < scalar_.space.unknowns_per_cell(); ++node) {
        const int index = scalar_.space.unknowns(batch * simd_width + lane)[node];
        (scalar_.boundary.constraints().is_free(index) ? fluxes[wall] : at_given[index]) +=
            functional.scalar(scalar_.field)[node][lane];
      }
  }
  if (!walls_.empty())
    given_.share_out(at_given, fluxes);
  mpi::sum_each(fluxes, scalar_.space.comm());
  return fluxes;
}

Vector ScalarFluxes::evaluate_faces(const Residual& residual, const FieldPointers& w) const {
  Vector means(std::size_t{1} * scalar_.space.n_cells() * (scalar_.space.flow().dim() + 1));
  given_.evaluate_faces(residual, w[scalar_.field], means);
  if (interface_)
    interface_->evaluate_faces(residual, w[scalar_.field], means);
  return means;
}

void ScalarFluxes::add_at_nodes(const Vector& amounts, double factor, Vector& fluxes) const {
  Vector sums(fluxes.size());
  given_.share_out(amounts, sums);
  mpi::sum_each(sums, scalar_.space.comm());
  add_scaled(fluxes, factor, sums);
}

} // namespace emapr
