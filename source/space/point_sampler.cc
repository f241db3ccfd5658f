#include <emapr/space/point_sampler.h>

#include <emapr/base/mpi.h>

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

PointSites::PointSites(const Mesh& mesh, const Basis& basis, const PointLocator& locator,
                       const std::vector<Point>& points)
    : n_cells_(points.size()),
      comm_(mesh.comm), nodes_{0, basis.sizes().n_nodes}, pressures_{basis.sizes().n_scalars,
                                                                     basis.sizes().n_pressures},
      in_fluid_(points.size()) {
  const std::vector<Point> shifts = periodic_shifts(mesh);
  std::vector<std::pair<std::size_t, PointLocator::Place>> found;
  Vector nearest(points.size(), 1);
  for (std::size_t p = 0; p < points.size(); ++p)
    for (const Point& shift : shifts)
      for (const PointLocator::Place& place : locator.near(points[p] + shift)) {
        found.emplace_back(p, place);
        nearest[p] = std::min(nearest[p], place.distance);
      }
  MPI_Allreduce(MPI_IN_PLACE, nearest.data(), static_cast<int>(nearest.size()), MPI_DOUBLE, MPI_MIN, comm_);

  const auto is_near = [&](std::size_t p, double distance) { return distance <= nearest[p] * (1 + 1e-6); };
  for (const auto& [p, place] : found)
    in_fluid_[p] += is_near(p, place.distance) && !mesh.cells[place.cell].is_solid() ? 1 : 0;
  mpi::sum_each(in_fluid_, comm_);

  for (const auto& [p, place] : found) {
    if (!is_near(p, place.distance) || (in_fluid_[p] > 0 && mesh.cells[place.cell].is_solid()))
      continue;
    Site& site = sites_.emplace_back(Site{p, place.cell, {}});
    for (const Jet& jet : basis.velocity(place.reference))
      site.shapes.push_back(jet.value);
    for (const double value : basis.pressure(place.reference))
      site.shapes.push_back(value);
    ++n_cells_[p];
  }
  mpi::sum_each(n_cells_, comm_);
  std::stable_sort(sites_.begin(), sites_.end(), [](const Site& a, const Site& b) { return a.cell < b.cell; });
}

std::vector<int> PointSites::cells() const {
  std::vector<int> result(sites_.size());
  std::transform(sites_.begin(), sites_.end(), result.begin(), [](const Site& site) { return site.cell; });
  return result;
}

template <typename Add>
Vector PointSites::mean_over_cells(int n, const Add& add) const {
  Vector values(n_cells_.size() * n);
  for (const Site& site : sites_)
    add(site, &values[site.point * n]);
  mpi::sum_each(values, comm_);
  for (std::size_t i = 0; i < values.size(); ++i)
    values[i] /= std::max(n_cells_[i / n], 1.0);
  return values;
}

Vector PointSites::values(const Vector& coefficients, Functions functions, int n) const {
  return mean_over_cells(n, [&](const Site& site, double* sum) {
    const double* own = &coefficients[std::size_t{1} * site.cell * functions.count * n];
    for (int i = 0; i < functions.count; ++i)
      for (int c = 0; c < n; ++c)
        sum[c] += site.shapes[functions.first + i] * own[i * n + c];
  });
}

void PointSites::add_tests(const Vector& weights, Functions functions, Vector& by_cells) const {
  for (const Site& site : sites_)
    for (int i = 0; i < functions.count; ++i)
      by_cells[std::size_t{1} * site.cell * functions.count + i] +=
          site.shapes[functions.first + i] * weights[site.point] / n_cells_[site.point];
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

void PointSampler::add_velocity_tests(const Vector& weights, Vector& unknowns) const {
  const int dim = space_.dim();
  CellField functional;
  for (const Site& site : sites_) {
    functional.clear(space_.sizes());
    for (int s = 0; s < space_.sizes().n_scalars; ++s)
      for (int c = 0; c < dim; ++c)
        functional.coefficients[s * dim + c][site.cell % simd_width] =
            site.shapes[s] * weights[site.point * dim + c] / n_cells_[site.point];
    space_.add_to(site.cell / simd_width, functional, unknowns);
  }
}

} // namespace emapr
