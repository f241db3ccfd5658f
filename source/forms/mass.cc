// d_h(u, v) = (Πu, Πv) + α (Πᴿu, Πᴿv). Both parts of Πu lie in [P_k]^d, so the P_k mass matrix serves.
// The formulations without a reconstruction have (u, v).
#include <emapr/element/quadrature.h>
#include <emapr/forms/term.h>
#include <emapr/space/contraction.h>

namespace emapr {
namespace {

// Of the first n scalar functions.
Table scalar_mass_matrix(const Element& element, int n) {
  const Quadrature rule = element.basis.quadrature(2 * element.basis.degree());
  const Tabulation at(element.basis, rule.points);
  Table matrix(n, n);
  for (int q = 0; q < rule.size(); ++q)
    for (int i = 0; i < n; ++i)
      for (int j = 0; j < n; ++j)
        matrix(i, j) += rule.weights[q] * at.values(q, i) * at.values(q, j);
  return matrix;
}

template <typename Shape>
class ReconstructedMass final : public Term {
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n_nodes = Shape::sizes.n_nodes;
  static constexpr int n = dim * n_nodes;

public:
  ReconstructedMass(const Element& element, double alpha)
      : matrix_(scalar_mass_matrix(element, n_nodes)), alpha_(alpha) {}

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

template <typename Shape>
class PlainMass final : public Term {
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n = Shape::sizes.n_scalars;

public:
  explicit PlainMass(const Element& element) : matrix_(scalar_mass_matrix(element, n)) {}

  void add(const BatchGeometry& geometry, double factor, const CellField& u, CellField& result) const override {
    std::array<Simd, n * dim> weighted;
    for (int i = 0; i < n * dim; ++i)
      weighted[i] = factor * geometry.volume * u.coefficients[i];
    contract<dim, Store::add>({matrix_.row(0), n, n}, weighted.data(), result.coefficients.data());
  }

private:
  Table matrix_;
};

} // namespace

std::unique_ptr<Term> make_reconstructed_mass(const Element& element, double alpha) {
  return make_for_shape<Term, ReconstructedMass>(element.sizes, element, alpha);
}

std::unique_ptr<Term> make_plain_mass(const Element& element) {
  return make_for_shape<Term, PlainMass>(element.sizes, element);
}

} // namespace emapr
