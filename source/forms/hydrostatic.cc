#include <emapr/base/mpi.h>
#include <emapr/forms/hydrostatic.h>

#include <limits>

namespace emapr {
namespace {

/// The centres of about 16 cells, spread over the global numbers.
std::vector<Point> spread_points(const Mesh& mesh) {
  const std::int64_t stride = 1 + mesh.n_global_cells / 16;
  std::vector<Point> points;
  for (const Cell& cell : mesh.cells)
    if (cell.id % stride == 0)
      points.push_back(cell_centre(mesh, cell));
  points = mpi::concatenate(points, mesh.comm);
  std::sort(points.begin(), points.end());
  return points;
}

std::vector<Point> periodic_directions(const Mesh& mesh) {
  std::vector<Point> basis;
  for (const PeriodicSide& side : mesh.periodic_sides)
    if (side.sign > 0)
      for (const Point& direction : side.is_turned() ? directions_across(side.motion.rotation.axis(), mesh.dim)
                                                     : std::vector{side.motion.translation})
        extend_basis(basis, direction, 1e-6 * norm(direction));
  return basis;
}

/// The largest value of a function of the items, less the least.
template <typename Item, typename Function>
double spread_of(const std::vector<Item>& items, const Function& function) {
  double least = std::numeric_limits<double>::infinity();
  double largest = -least;
  for (const Item& item : items) {
    least = std::min(least, function(item));
    largest = std::max(largest, function(item));
  }
  return items.empty() ? 0 : largest - least;
}

} // namespace

// Without a reconstruction, a linear pressure must lie in the pressure space.
HydrostaticSplit::HydrostaticSplit(const Space& space, const BoundaryConditions& boundary)
    : conditions_(boundary.conditions()), dim_(space.dim()),
      balances_constant_force_(space.reconstructs() || space.sizes().is_split ||
                               (space.sizes().order > 1 && !space.has_curved_batches())),
      inner_points_(spread_points(space.mesh())), periods_(periodic_directions(space.mesh())) {
  const Mesh& mesh = space.mesh();
  const Point face_centre(1.0 / mesh.dim, mesh.dim == 3 ? 1.0 / 3 : 0);
  const auto keep_first = [](std::map<int, Opening>& first, const Opening& opening) {
    Opening& kept = first.try_emplace(opening.boundary, opening).first->second;
    kept = opening.face_id < kept.face_id ? opening : kept;
  };
  std::map<int, Opening> first;
  for (const BoundaryFace& face : boundary.faces())
    if (const Cell& cell = mesh.cells[face.cell]; conditions_[face.boundary].is_open())
      keep_first(first, {4 * cell.id + face.face, face.boundary,
                         map_to_cell(mesh, cell, onto_face(mesh.dim, face.face, face_centre))});
  for (const auto& entry : first)
    openings_.push_back(entry.second);
  for (const Opening& opening : mpi::concatenate(std::exchange(openings_, {}), mesh.comm))
    keep_first(first, opening);
  for (const auto& entry : first)
    openings_.push_back(entry.second);
  origin_ = openings_.empty() ? inner_points_.front() : openings_.front().position;
}

// A component counts as constant if it varies by less than half of itself. Its value at one point, unlike a mean, is
// exact for a constant, and as smooth in time as the force.
Point HydrostaticSplit::constant_part(const Field& force, const Point& uniform, double t) const {
  const std::vector<Point> values = force.at(dim_, inner_points_, t);
  Point constant = values.front() + uniform;
  for (int c = 0; c < 3; ++c)
    if (!std::isfinite(constant[c]) ||
        !(spread_of(values, [&](const Point& value) { return value[c]; }) <= std::abs(constant[c]) / 2))
      constant[c] = 0;
  for (const Point& direction : periods_)
    constant += -dot(constant, direction) * direction;
  return constant;
}

double HydrostaticSplit::pressure_at(const Opening& opening, double t) const {
  return conditions_[opening.boundary].pressure.at(dim_, {opening.position}, t)[0][0];
}

// A force that drives the fluid from one opening to another would only move into their pressures.
bool HydrostaticSplit::is_borne_by_openings(const Point& gradient, double t) const {
  const auto given = [&](const Opening& at) { return pressure_at(at, t); };
  const auto head = [&](const Point& x) { return dot(gradient, x - origin_); };
  return spread_of(openings_, [&](const Opening& at) { return given(at) - head(at.position); }) <=
         spread_of(openings_, given) + spread_of(inner_points_, head) / 2;
}

HydrostaticPressure HydrostaticSplit::at(const Field& force, const Point& uniform, double t) const {
  HydrostaticPressure pressure{origin_, 0, {}};
  if (!openings_.empty())
    if (const double level = pressure_at(openings_.front(), t); std::isfinite(level))
      pressure.level = level;
  if (balances_constant_force_)
    if (const Point gradient = constant_part(force, uniform, t); is_borne_by_openings(gradient, t))
      pressure.gradient = gradient;
  return pressure;
}

} // namespace emapr
