#include <emapr/base/assert.h>
#include <emapr/space/cell_points.h>

#include <emapr/space/contraction.h>
#include <emapr/space/curved_batch.h>

#include <utility>

namespace emapr {
namespace {

/// Returns the determinant.
template <int dim>
Simd adjugate(const SimdMatrix& m, SimdMatrix& result) {
  for (int a = 0; a < dim; ++a)
    for (int c = 0; c < dim; ++c)
      if constexpr (dim == 2)
        result[a][c] = a == c ? m[1 - a][1 - a] : -m[a][c];
      else
        result[a][c] = m[(c + 1) % 3][(a + 1) % 3] * m[(c + 2) % 3][(a + 2) % 3] -
                       m[(c + 1) % 3][(a + 2) % 3] * m[(c + 2) % 3][(a + 1) % 3];
  Simd determinant{};
  for (int c = 0; c < dim; ++c)
    determinant += result[0][c] * m[c][0];
  return determinant;
}

TableView first_functions(const Table& table, Part part, const ElementSizes& sizes) {
  return {table.row(0), table.rows(), part == Part::whole ? sizes.n_scalars : sizes.n_nodes, table.columns()};
}

} // namespace

CellPoints::CellPoints(const Element& element, Quadrature rule)
    : sizes_(element.sizes), rule_(std::move(rule)), at_(element.basis, rule_.points), maps_(rule_.size()),
      weights_(rule_.size()) {}

template <int dim>
void CellPoints::find_maps(const BatchGeometry& geometry) {
  SimdMatrix unused;
  const Simd per_straight = 1 / adjugate<dim>(geometry.jacobian, unused);
  const bool has_details = !batch_->details.empty();
  slopes_.resize(has_details ? std::size_t{dim} * dim * size() : 0);
  if (has_details)
    contract<dim>(first_functions(at_.gradients(), Part::lagrange, sizes_), batch_->details.data(), slopes_.data());
  for (int q = 0; q < size(); ++q) {
    Map& map = maps_[q];
    const auto lambda = barycentric(rule_.points[q]);
    for (int c = 0; c < dim; ++c)
      for (int a = 0; a < dim; ++a) {
        Simd sum = has_details ? slopes_[(q * dim + a) * dim + c] : Simd{};
        for (int corner = 0; corner <= dim; ++corner)
          sum += lambda[corner] * batch_->jacobian_at_corners[corner][c][a];
        map.jacobian[c][a] = sum;
      }
    const Simd determinant = adjugate<dim>(map.jacobian, map.inverse);
    const Simd reciprocal = 1 / determinant;
    for (int e = 0; e < dim * dim; ++e)
      map.inverse[e / dim][e % dim] *= reciprocal;
    map.volume_ratio = determinant * per_straight;
    weights_[q] = rule_.weights[q] * geometry.volume * map.volume_ratio;
  }
}

void CellPoints::reinit(const BatchGeometry& geometry) {
  if (geometry.curved && batch_ == geometry.curved.get())
    return;
  batch_ = geometry.curved.get();
  if (batch_ == nullptr) {
    maps_[0] = {geometry.jacobian, geometry.inverse, Simd{} + 1};
    for (int q = 0; q < size(); ++q)
      weights_[q] = rule_.weights[q] * geometry.volume;
    return;
  }
  if (sizes_.dim == 2)
    find_maps<2>(geometry);
  else
    find_maps<3>(geometry);
}

void CellPoints::values(Part part, const CellField& u, Simd* result) const {
  with_dimension(sizes_.dim, [&](auto dimension) {
    constexpr int dim = dimension;
    const bool is_piola = part == Part::reconstructed && batch_ != nullptr;
    contract<dim>(first_functions(at_.values(), part, sizes_), is_piola ? u.remainder.data() : u.coefficients.data(),
                  result);
    if (part == Part::reconstructed && !is_piola)
      contract<dim, Store::add>(first_functions(at_.values(), part, sizes_), u.remainder.data(), result);
    for (std::ptrdiff_t q = 0; is_piola && q < size(); ++q) {
      transform<dim>(map(q).jacobian, 1, result + q * dim, result + q * dim);
      const Simd reciprocal = 1 / map(q).volume_ratio;
      for (int c = 0; c < dim; ++c)
        result[q * dim + c] *= reciprocal;
    }
  });
}

void CellPoints::gradients(Part part, const CellField& u, Simd* result) const {
  EMAPR_ASSERT(part != Part::reconstructed);
  with_dimension(sizes_.dim, [&](auto dimension) {
    constexpr int dim = dimension;
    contract<dim>(first_functions(at_.gradients(), part, sizes_), u.coefficients.data(), result);
    for (std::ptrdiff_t q = 0; q < size(); ++q) {
      const auto physical = physical_gradient<dim>(map(q).inverse, result + q * dim * dim);
      std::copy(physical.begin(), physical.end(), result + q * dim * dim);
    }
  });
}

void CellPoints::test_values(Part part, double factor, Simd* integrand, CellField& functional) const {
  with_dimension(sizes_.dim, [&](auto dimension) {
    constexpr int dim = dimension;
    const bool is_piola = part == Part::reconstructed && batch_ != nullptr;
    for (std::ptrdiff_t q = 0; q < size(); ++q) {
      if (is_piola)
        transform<dim, Side::transposed>(map(q).jacobian, 1, integrand + q * dim, integrand + q * dim);
      const Simd share = factor * (is_piola ? weight(q) / map(q).volume_ratio : weight(q));
      for (int c = 0; c < dim; ++c)
        integrand[q * dim + c] *= share;
    }
    contract<dim, Store::add>(first_functions(at_.values(), part, sizes_).transposed(), integrand,
                              is_piola ? functional.remainder.data() : functional.coefficients.data());
    if (part == Part::reconstructed && !is_piola)
      contract<dim, Store::add>(first_functions(at_.values(), part, sizes_).transposed(), integrand,
                                functional.remainder.data());
  });
}

void CellPoints::test_gradients(Part part, double factor, Simd* integrand, CellField& functional) const {
  EMAPR_ASSERT(part != Part::reconstructed);
  with_dimension(sizes_.dim, [&](auto dimension) {
    constexpr int dim = dimension;
    for (std::ptrdiff_t q = 0; q < size(); ++q) {
      Simd* here = integrand + q * dim * dim;
      const auto reference = reference_flux<dim>(map(q).inverse, here);
      for (int i = 0; i < dim * dim; ++i)
        here[i] = factor * weight(q) * reference[i];
    }
    contract<dim, Store::add>(first_functions(at_.gradients(), part, sizes_).transposed(), integrand,
                              functional.coefficients.data());
  });
}

void CellPoints::scalar_values(const Simd* nodal, bool gradients, Simd* result) const {
  if (!gradients)
    return contract<1>(first_functions(at_.values(), Part::lagrange, sizes_), nodal, result);
  // Taking differences first keeps the round-off of a high level out.
  std::array<Simd, largest_element.n_nodes> differences;
  for (int node = 0; node < sizes_.n_nodes; ++node)
    differences[node] = nodal[node] - nodal[0];
  contract<1>(first_functions(at_.gradients(), Part::lagrange, sizes_), differences.data(), result);
  with_dimension(sizes_.dim, [&](auto dimension) {
    for (std::ptrdiff_t q = 0; q < size(); ++q)
      transform<dimension, Side::transposed>(map(q).inverse, 1, result + q * dimension, result + q * dimension);
  });
}

void CellPoints::test_scalar(bool gradients, double factor, Simd* integrand, Simd* functional) const {
  const int n = gradients ? sizes_.dim : 1;
  for (std::ptrdiff_t q = 0; q < size(); ++q) {
    if (gradients)
      with_dimension(
          n, [&](auto dimension) { transform<dimension>(map(q).inverse, 1, integrand + q * n, integrand + q * n); });
    for (int c = 0; c < n; ++c)
      integrand[q * n + c] *= factor * weight(q);
  }
  contract<1, Store::add>(
      first_functions(gradients ? at_.gradients() : at_.values(), Part::lagrange, sizes_).transposed(), integrand,
      functional);
}

} // namespace emapr
