// d_h(u, v) = (Πu, Πv) + α (Πᴿu, Πᴿv). Both parts of Πu lie in [P_k]^d, so the P_k mass matrix serves.
// The formulations without a reconstruction have (u, v), and a scalar has (θ, ψ).
#include <emapr/base/table_product.h>
#include <emapr/element/quadrature.h>
#include <emapr/forms/kernels.h>
#include <emapr/space/contraction.h>

namespace emapr {
namespace {

// Of the first n scalar functions.
Table scalar_mass_matrix(const Element& element, int n) {
  const bool has_bubbles = n > element.sizes.n_nodes;
  const Quadrature rule = element.basis.quadrature(2 * (has_bubbles ? element.basis.degree() : element.sizes.order));
  const Tabulation at(element.basis, rule.points);
  Table values(rule.size(), n);
  for (int q = 0; q < rule.size(); ++q)
    std::copy_n(at.values.row(q), n, &values(q, 0));
  return gram_matrix(std::move(values), rule.weights);
}

template <typename Shape>
class ReconstructedMass final : public LinearKernel {
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n_nodes = Shape::sizes.n_nodes;
  static constexpr int n = dim * n_nodes;

public:
  ReconstructedMass(const Element& element, const MassParts& parts)
      : matrix_(scalar_mass_matrix(element, n_nodes)), parts_(parts) {}

  void add(const BatchGeometry& geometry, double factor, const CellFields& fields,
           CellFields& functional) const override {
    const CellField& u = fields.velocity;
    CellField& result = functional.velocity;
    const TableView matrix{matrix_.row(0), n_nodes, n_nodes};
    std::array<Simd, n> weighted;
    if (parts_.whole != 0) {
      const Simd weight = parts_.whole * factor * geometry.volume;
      for (int i = 0; i < n; ++i)
        weighted[i] = weight * (u.coefficients[i] + u.remainder[i]);
      std::array<Simd, n> moments;
      contract<dim>(matrix, weighted.data(), moments.data());
      for (int i = 0; i < n; ++i)
        result.add_test(i, moments[i], true);
    }
    if (parts_.remainder != 0) {
      const Simd weight = parts_.remainder * factor * geometry.volume;
      for (int i = 0; i < n; ++i)
        weighted[i] = weight * u.remainder[i];
      contract<dim, Store::add>(matrix, weighted.data(), result.remainder.data());
    }
  }

private:
  Table matrix_;
  MassParts parts_;
};

template <typename Shape, bool is_scalar>
class PlainMass final : public LinearKernel {
  using Functions = FunctionsOf<Shape, is_scalar>;

public:
  PlainMass(const Element& element, FieldId field)
      : matrix_(scalar_mass_matrix(element, Functions::n)), field_(field) {}

  void add(const BatchGeometry& geometry, double factor, const CellFields& u, CellFields& result) const override {
    constexpr int n = Functions::n;
    const Simd* coefficients = Functions::of(u, field_);
    std::array<Simd, n * Functions::components> weighted;
    for (std::size_t i = 0; i < weighted.size(); ++i)
      weighted[i] = factor * geometry.volume * coefficients[i];
    contract<Functions::components, Store::add>({matrix_.row(0), n, n}, weighted.data(), Functions::of(result, field_));
  }

private:
  Table matrix_;
  FieldId field_;
};

template <typename Shape>
using VelocityMass = PlainMass<Shape, false>;
template <typename Shape>
using ScalarMass = PlainMass<Shape, true>;

} // namespace

std::unique_ptr<LinearKernel> make_reconstructed_mass_kernel(const Element& element, const MassParts& parts) {
  return make_for_shape<LinearKernel, ReconstructedMass>(element.sizes, element, parts);
}

std::unique_ptr<LinearKernel> make_mass_kernel(const Element& element, FieldId field) {
  if (field == velocity_field)
    return make_for_shape<LinearKernel, VelocityMass>(element.sizes, element, field);
  return make_for_shape<LinearKernel, ScalarMass>(element.sizes, element, field);
}

} // namespace emapr
