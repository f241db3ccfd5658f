#include <emapr/base/mpi.h>
#include <emapr/space/pressure_space.h>

namespace emapr {

namespace {

/// ∫q for each pressure function q of each curved cell. On a straight one only the first has any.
std::map<int, Vector> curved_pressure_integrals(const Space& space) {
  const int n = space.sizes().n_pressures;
  const Quadrature rule =
      simplex_quadrature(space.dim(), space.sizes().order - 1 + space.dim() * (space.mesh().shape_degree - 1));
  const Table basis = tabulate_pressures(space.element().basis, rule.points);
  std::map<int, Vector> integrals;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    if (!space.mesh().cells[cell].is_curved())
      continue;
    const CellShape shape = shape_of(space.mesh(), space.mesh().cells[cell]);
    Vector& sums = integrals[cell] = Vector(n);
    for (int q = 0; q < rule.size(); ++q)
      add_scaled(sums, rule.weights[q] * shape.jacobian(rule.points[q]).determinant(),
                 {basis.row(q), basis.row(q) + n});
    scale(sums, space.volume(cell) / sums[0]);
  }
  return integrals;
}

} // namespace

PressureLevels::PressureLevels(const Space& space, std::vector<bool> closed_pieces)
    : space_(space), closed_(std::move(closed_pieces)) {
  EMAPR_ASSERT(static_cast<int>(closed_.size()) == space.mesh().n_pieces);
  for (int cell = 0; cell < space.n_cells(); ++cell)
    if (const int piece = space.mesh().cells[cell].piece; piece == Cell::solid_piece || !closed_[piece])
      continue;
    else if (!runs_.empty() && runs_.back().piece == piece && runs_.back().end == cell)
      ++runs_.back().end;
    else
      runs_.push_back({piece, cell, cell + 1});
}

Vector PressureLevels::per_volume(Vector sums) const {
  mpi::sum_each(sums, space_.comm());
  for (std::size_t piece = 0; piece < sums.size(); ++piece)
    sums[piece] /= space_.measures().piece_volumes[piece];
  return sums;
}

const Vector& PressureLevels::integrals_of(int cell) const {
  if (integrals_.empty())
    integrals_ = curved_pressure_integrals(space_);
  return integrals_.at(cell);
}

void PressureLevels::add_mean_tests(const Vector& densities, Vector& coefficients) const {
  const std::size_t n = space_.sizes().n_pressures;
  for_closed_cells(densities, [&](int cell, double density) {
    const Vector integrals = space_.mesh().cells[cell].is_curved() ? integrals_of(cell) : Vector{space_.volume(cell)};
    for (std::size_t i = 0; i < integrals.size(); ++i)
      coefficients[cell * n + i] += density * integrals[i];
  });
}

Vector PressureLevels::means(const Vector& coefficients) const {
  const std::size_t n = space_.sizes().n_pressures;
  return densities([&](int cell) {
    return space_.mesh().cells[cell].is_curved() ? local_dot(integrals_of(cell).data(), &coefficients[cell * n], n)
                                                 : space_.volume(cell) * coefficients[cell * n];
  });
}

Vector coordinate_as_pressure(const Space& space, int axis, const Point& origin) {
  const int n = space.sizes().n_pressures;
  const Quadrature rule = space.element().basis.quadrature(space.sizes().order + 1);
  const Table basis = tabulate_pressures(space.element().basis, rule.points);
  Vector coefficients(std::size_t{1} * space.n_cells() * n);
  for (std::size_t cell = 0; cell < space.mesh().cells.size(); ++cell) {
    CellShape shape = shape_of(space.mesh(), space.mesh().cells[cell]);
    for (Point& corner : shape.corners)
      corner = corner - origin;
    for (int q = 0; q < rule.size(); ++q) {
      const double value = rule.weights[q] * shape.map(rule.points[q])[axis];
      for (int i = 0; i < n; ++i)
        coefficients[cell * n + i] += basis(q, i) * value;
    }
  }
  return coefficients;
}

PressureProjection::PressureProjection(const Space& space, int degree)
    : space_(space), rule_(space.element().basis.quadrature(degree)),
      basis_(tabulate_pressures(space.element().basis, rule_.points)), values_(space, rule_.points) {}

// On a straight cell the basis is orthonormal in the mean.
void PressureProjection::add(int batch, const Simd* function, Vector& coefficients) const {
  const int n = space_.sizes().n_pressures;
  const BatchGeometry& geometry = space_.geometry(batch);
  std::array<Simd, largest_element.n_pressures> moments{};
  std::vector<Simd> mass(geometry.curved ? n * n : 0);
  for (int q = 0; q < rule_.size(); ++q) {
    const Simd weight = rule_.weights[q] * values_.volume_ratio(q);
    for (int i = 0; i < n; ++i)
      moments[i] += basis_(q, i) * weight * function[q];
    for (int e = 0; e < static_cast<int>(mass.size()); ++e)
      mass[e] += basis_(q, e / n) * basis_(q, e % n) * weight;
  }
  if (geometry.curved)
    solve_in_each_lane(n, 1, mass.data(), moments.data());
  for (int lane = 0; lane < space_.n_lanes(batch); ++lane)
    for (int i = 0; i < n; ++i)
      coefficients[(std::size_t{simd_width} * batch + lane) * n + i] += moments[i][lane];
}

} // namespace emapr
