// d_h(u, v) = (Πu, Πv) + α (Πᴿu, Πᴿv). Both parts of Πu lie in [P_k]^d, so the P_k mass matrix serves.
#include <emapr/element/quadrature.h>
#include <emapr/forms/term.h>
#include <emapr/space/contraction.h>

namespace emapr {
namespace {

Table nodal_mass_matrix(const Element& element) {
  const int n = element.sizes.n_nodes;
  const Quadrature rule = simplex_quadrature(element.sizes.dim, 2 * element.sizes.order);
  const Tabulation at(element.basis, rule.points);
  Table matrix(n, n);
  for (int q = 0; q < rule.size(); ++q)
    for (int i = 0; i < n; ++i)
      for (int j = 0; j < n; ++j)
        matrix(i, j) += rule.weights[q] * at.values(q, i) * at.values(q, j);
  return matrix;
}

template <typename Shape>
class Mass final : public Term {
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n_nodes = Shape::sizes.n_nodes;
  static constexpr int n = dim * n_nodes;

public:
  Mass(const Element& element, double alpha) : matrix_(nodal_mass_matrix(element)), alpha_(alpha) {}

  void add(const BatchGeometry& geometry, double factor, const CellField& u, CellField& result) const override {
    const Simd weight = factor * geometry.volume;
    std::array<Simd, n> for_lagrange;
    std::array<Simd, n> for_remainder;
    for (int i = 0; i < n; ++i) {
      for_lagrange[i] = weight * (u.coefficients[i] + u.remainder[i]);
      for_remainder[i] = for_lagrange[i] + alpha_ * weight * u.remainder[i];
    }
    const TableView matrix{matrix_.row(0), n_nodes, n_nodes};
    contract<dim, Store::add>(matrix, for_lagrange.data(), result.coefficients.data());
    contract<dim, Store::add>(matrix, for_remainder.data(), result.remainder.data());
  }

private:
  Table matrix_;
  double alpha_;
};

} // namespace

std::unique_ptr<Term> make_mass(const Element& element, double alpha) {
  return make_for_shape<Term, Mass>(element.sizes, element, alpha);
}

} // namespace emapr
