#include <emapr/space/point_sampler.h>

#include <emapr/base/mpi.h>
#include <emapr/mesh/geometry/point_locator.h>

#include <algorithm>

namespace emapr {
namespace {

// A point on a periodic side touches the cells of the other side too. Those of a turned side are left out.
std::vector<Point> periodic_shifts(const Mesh& mesh) {
  std::vector<Point> shifts(1);
  const auto is_known = [&](const Point& shift) {
    return std::any_of(shifts.begin(), shifts.end(),
                       [&](const Point& known) { return norm(known - shift) <= 1e-6 * norm(known); });
  };
  for (const PeriodicSide& side : mesh.periodic_sides)
    if (side.sign > 0 && !side.is_turned() && !is_known(side.motion.translation))
      for (std::size_t i = 0, n = shifts.size(); i < n; ++i)
        for (const double sign : {-1.0, 1.0})
          if (const Point shift = shifts[i] + sign * side.motion.translation; !is_known(shift))
            shifts.push_back(shift);
  return shifts;
}

} // namespace

PointSampler::PointSampler(const Space& space, const std::vector<Point>& points)
    : space_(space), n_cells_(points.size()), in_fluid_(points.size()) {
  constexpr double reach = 0.05;
  const PointLocator locator(space.mesh(), reach);
  const std::vector<Point> shifts = periodic_shifts(space.mesh());
  std::vector<std::pair<std::size_t, PointLocator::Place>> found;
  Vector nearest(points.size(), 1);
  for (std::size_t p = 0; p < points.size(); ++p)
    for (const Point& shift : shifts)
      for (const PointLocator::Place& place : locator.near(points[p] + shift)) {
        found.emplace_back(p, place);
        nearest[p] = std::min(nearest[p], place.distance);
      }
  MPI_Allreduce(MPI_IN_PLACE, nearest.data(), static_cast<int>(nearest.size()), MPI_DOUBLE, MPI_MIN, space.comm());

  const auto is_near = [&](std::size_t p, double distance) { return distance <= nearest[p] * (1 + 1e-6); };
  for (const auto& [p, place] : found)
    in_fluid_[p] += is_near(p, place.distance) && !space.mesh().cells[place.cell].is_solid() ? 1 : 0;
  mpi::sum_each(in_fluid_, space.comm());

  for (const auto& [p, place] : found) {
    if (!is_near(p, place.distance) || (in_fluid_[p] > 0 && space.mesh().cells[place.cell].is_solid()))
      continue;
    Site& site = sites_.emplace_back(Site{p, place.cell, {}});
    for (const Jet& jet : space.element().basis.velocity(place.reference))
      site.shapes.push_back(jet.value);
    for (const double value : space.element().basis.pressure(place.reference))
      site.shapes.push_back(value);
    ++n_cells_[p];
  }
  mpi::sum_each(n_cells_, space.comm());
  std::stable_sort(sites_.begin(), sites_.end(), [](const Site& a, const Site& b) { return a.cell < b.cell; });
}

std::vector<int> PointSampler::cells() const {
  std::vector<int> result(sites_.size());
  std::transform(sites_.begin(), sites_.end(), result.begin(), [](const Site& site) { return site.cell; });
  return result;
}

template <typename Add>
Vector PointSampler::mean_over_cells(int n, const Add& add) const {
  Vector values(n_cells_.size() * n);
  for (const Site& site : sites_)
    add(site, &values[site.point * n]);
  mpi::sum_each(values, space_.comm());
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] /= std::max(n_cells_[i / n], 1.0);
  return values;
}

Vector PointSampler::velocity(const Vector& unknowns) const {
  const int dim = space_.dim();
  CellField u;
  int batch = -1;
  return mean_over_cells(dim, [&](const Site& site, double* sum) {
    if (std::exchange(batch, site.cell / simd_width) != site.cell / simd_width)
      space_.read(batch, unknowns, u);
    for (int s = 0; s < space_.sizes().n_scalars; ++s)
      for (int c = 0; c < dim; ++c)
        sum[c] += site.shapes[s] * u.coefficients[s * dim + c][site.cell % simd_width];
  });
}

Vector PointSampler::pressure(const Vector& coefficients) const {
  const std::size_t n = space_.sizes().n_pressures;
  return mean_over_cells(1, [&](const Site& site, double* sum) {
    *sum += local_dot(&site.shapes[space_.sizes().n_scalars], &coefficients[site.cell * n], n);
  });
}

Vector PointSampler::nodal(const Vector& values, int n) const {
  const std::size_t n_nodes = space_.sizes().n_nodes;
  return mean_over_cells(n, [&](const Site& site, double* sum) {
    for (std::size_t node = 0; node < n_nodes; ++node)
      for (int c = 0; c < n; ++c)
        sum[c] += site.shapes[node] * values[(site.cell * n_nodes + node) * n + c];
  });
}

void PointSampler::add_velocity_tests(const Vector& values, Vector& unknowns) const {
  const int dim = space_.dim();
  CellField functional;
  for (const Site& site : sites_) {
    functional.clear(space_.sizes());
    for (int s = 0; s < space_.sizes().n_scalars; ++s)
      for (int c = 0; c < dim; ++c)
        functional.coefficients[s * dim + c][site.cell % simd_width] =
            site.shapes[s] * values[site.point * dim + c] / n_cells_[site.point];
    space_.add_to(site.cell / simd_width, functional, unknowns);
  }
}

void PointSampler::add_tests(const Vector& values, int first, std::size_t n, Vector& by_cells) const {
  for (const Site& site : sites_)
    for (std::size_t i = 0; i < n; ++i)
      by_cells[site.cell * n + i] += site.shapes[first + i] * values[site.point] / n_cells_[site.point];
}

void PointSampler::add_pressure_tests(const Vector& values, Vector& coefficients) const {
  add_tests(values, space_.sizes().n_scalars, space_.sizes().n_pressures, coefficients);
}

void PointSampler::add_nodal_tests(const Vector& values, Vector& at_nodes) const {
  add_tests(values, 0, space_.sizes().n_nodes, at_nodes);
}

} // namespace emapr
