#include <emapr/forms/heat_terms.h>
#include <emapr/space/contraction.h>
#include <emapr/space/curved_points.h>

namespace emapr {
void CellMatrices::multiply_add(int batch, double factor, const NodalValues& x, NodalValues& result) const {
  const Simd* entries = of(batch);
  for (int i = 0; i < n_; ++i) {
    Simd sum{};
    for (int j = 0; j < n_; ++j)
      sum += entries[j * n_ + i] * x[j];
    result[i] += factor * sum;
  }
}

// In reference coordinates the transport is a polynomial on curved cells too, so one exact rule serves.
HeatTerms::HeatTerms(const ScalarSpace& space)
    : space_(space), dim_(space.flow().dim()), n_nodes_(space.unknowns_per_cell()),
      rule_(space.flow().element().basis.quadrature((space.flow().sizes().is_split ? 2 : space.flow().sizes().order) +
                                                    2 * space.flow().sizes().order - 1)),
      at_(space.flow().element().basis, rule_.points), mass_(space), diffusion_(space), transport_(space),
      advection_(std::size_t{1} * rule_.size() * dim_), integrand_(rule_.size()) {
  integrate_symmetric_terms();
}

void HeatTerms::integrate_symmetric_terms() {
  const Space& flow = space_.flow();
  const int order = flow.sizes().order;
  CurvedPoints straight(flow.element(), simplex_quadrature(dim_, 2 * order));
  CurvedPoints curved(flow.element(), simplex_quadrature(dim_, curved_degree(order)));
  std::vector<Simd> gradients(std::size_t{1} * n_nodes_ * dim_);
  for (int batch = 0; batch < flow.n_batches(); ++batch) {
    CurvedPoints& points = flow.geometry(batch).curved ? curved : straight;
    points.reinit(flow.geometry(batch));
    const Tabulation& at = points.tabulation();
    for (int q = 0; q < points.size(); ++q) {
      const CurvedPoints::Map& map = points.map(q);
      for (int k = 0; k < n_nodes_ * dim_; ++k) {
        gradients[k] = Simd{};
        for (int a = 0; a < dim_; ++a)
          gradients[k] += map.inverse[a][k % dim_] * at.gradients(q * dim_ + a, k / dim_);
      }
      for (int k = 0; k < n_nodes_ * n_nodes_; ++k) {
        const int i = k % n_nodes_;
        const int j = k / n_nodes_;
        mass_.of(batch)[k] += map.weight * (at.values(q, i) * at.values(q, j));
        for (int e = 0; e < dim_; ++e)
          diffusion_.of(batch)[k] += map.weight * gradients[i * dim_ + e] * gradients[j * dim_ + e];
      }
    }
  }
}

// J⁻¹Πa at each point, times the point's share of the volume. On a curved cell the ρ of each cancels.
void HeatTerms::find_advection(int batch, const CellField& a) const {
  const ElementSizes& sizes = space_.flow().sizes();
  const BatchGeometry& geometry = space_.flow().geometry(batch);
  const int n = sizes.is_split ? sizes.n_scalars : n_nodes_;
  std::array<Simd, 3 * largest_element.n_nodes> nodal;
  for (int i = 0; i < n * dim_; ++i)
    nodal[i] = geometry.volume * (sizes.is_split    ? a.coefficients[i]
                                  : geometry.curved ? a.remainder[i]
                                                    : a.coefficients[i] + a.remainder[i]);
  with_dimension(dim_, [&](auto dimension) {
    constexpr int dim = dimension;
    if (!geometry.curved)
      transform<dim>(geometry.inverse, n, nodal.data(), nodal.data());
    contract<dim>({at_.values.row(0), rule_.size(), n, at_.values.columns()}, nodal.data(), advection_.data());
    for (int q = 0; q < rule_.size(); ++q)
      for (int c = 0; c < dim; ++c)
        advection_[q * dim + c] *= rule_.weights[q];
  });
}

void HeatTerms::test(const Simd* integrand, Simd* result) const {
  contract<1, Store::add>(TableView{at_.values.row(0), rule_.size(), n_nodes_, at_.values.columns()}.transposed(),
                          integrand, result);
}

void HeatTerms::carry_with(const Vector& velocity) {
  CellField a;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.flow().read(batch, velocity, a);
    find_advection(batch, a);
    Simd* column = transport_.of(batch);
    std::fill_n(column, n_nodes_ * n_nodes_, Simd{});
    for (int j = 0; j < n_nodes_; ++j, column += n_nodes_) {
      for (int q = 0, k = 0; q < rule_.size(); ++q) {
        Simd derivative{};
        for (int c = 0; c < dim_; ++c, ++k)
          derivative += advection_[k] * at_.gradients(k, j);
        integrand_[q] = derivative;
      }
      test(integrand_.data(), column);
    }
  }
}

void HeatTerms::sum(const Weights& weights, int batch, Simd* matrix) const {
  const Simd* mass = mass_.of(batch);
  const Simd* diffusion = diffusion_.of(batch);
  const Simd* transport = transport_.of(batch);
  for (int k = 0; k < n_nodes_ * n_nodes_; ++k)
    matrix[k] = weights.mass * mass[k] + weights.viscous * diffusion[k] + weights.convection * transport[k];
}

// Only differences diffuse or are carried. Taking them first keeps the round-off of a high temperature out.
void HeatTerms::subtract(int batch, const Vector& rate, double diffusivity, const Vector& temperature,
                         NodalValues& result) const {
  NodalValues values;
  space_.gather(batch, rate, values.data());
  mass_.multiply_add(batch, -1, values, result);
  space_.gather(batch, temperature, values.data());
  for (int i = n_nodes_ - 1; i >= 0; --i)
    values[i] -= values[0];
  if (diffusivity != 0)
    diffusion_.multiply_add(batch, -diffusivity, values, result);
  transport_.multiply_add(batch, -1, values, result);
}

void HeatTerms::linearize_at(const Vector& temperature) {
  slopes_.resize(space_.n_batches() * advection_.size());
  NodalValues values;
  for (int batch = 0; batch < space_.n_batches(); ++batch) {
    space_.gather(batch, temperature, values.data());
    contract<1>({at_.gradients.row(0), at_.gradients.rows(), n_nodes_, at_.gradients.columns()}, values.data(),
                &slopes_[batch * advection_.size()]);
  }
}

void HeatTerms::add_derivative(int batch, double factor, const CellField& u, NodalValues& result) const {
  find_advection(batch, u);
  const Simd* slopes = &slopes_[batch * advection_.size()];
  for (int q = 0, k = 0; q < rule_.size(); ++q) {
    Simd derivative{};
    for (int c = 0; c < dim_; ++c, ++k)
      derivative += advection_[k] * slopes[k];
    integrand_[q] = factor * derivative;
  }
  test(integrand_.data(), result.data());
}
} // namespace emapr
