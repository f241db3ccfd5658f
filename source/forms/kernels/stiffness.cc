// a(u, v) = (∇u, ∇v) = Σ_ab G_ab mean(∂̂_a u · ∂̂_b v), with the cell's metric G = |K| J⁻¹ J⁻ᵀ.
#include <emapr/base/assert.h>
#include <emapr/base/table_product.h>
#include <emapr/element/quadrature.h>
#include <emapr/forms/kernels.h>
#include <emapr/space/contraction.h>

namespace emapr {
namespace {

// A row for each pair of functions t ≤ s, a column for each pair of directions b ≤ a.
Table gradient_products(const Element& element, int n) {
  const int dim = element.sizes.dim;
  const Quadrature rule = element.basis.quadrature(2 * element.basis.degree() - 2);
  Table products(n * (n + 1) / 2, dim * (dim + 1) / 2);
  Table slopes(rule.size(), n * dim);
  for (int q = 0; q < rule.size(); ++q) {
    const std::vector<Jet> jets = element.basis.velocity(rule.points[q]);
    for (int i = 0; i < n * dim; ++i)
      slopes(q, i) = jets[i / dim].gradient[i % dim];
  }
  const Table means = gram_matrix(std::move(slopes), rule.weights);
  for (int s = 0, row = 0; s < n; ++s)
    for (int t = 0; t <= s; ++t, ++row)
      for (int a = 0; a < dim; ++a)
        for (int b = 0; b < dim; ++b) {
          const int high = std::max(a, b);
          products(row, high * (high + 1) / 2 + std::min(a, b)) += means(s * dim + a, t * dim + b);
        }
  return products;
}

template <typename Shape, bool is_scalar>
class Stiffness final : public LinearKernel {
  using Functions = FunctionsOf<Shape, is_scalar>;
  static constexpr int components = Functions::components;
  static constexpr int dim = Shape::sizes.dim;
  static constexpr int n = Functions::n;
  static constexpr int n_metric = dim * (dim + 1) / 2;
  static constexpr int n_pairs = n * (n + 1) / 2;

public:
  Stiffness(const Element& element, FieldId field) : products_(gradient_products(element, n)), field_(field) {}

  void add(const BatchGeometry& geometry, double factor, const CellFields& u, CellFields& result) const override {
    std::array<Simd, n_metric> metric{};
    for (int a = 0, m = 0; a < dim; ++a)
      for (int b = 0; b <= a; ++b, ++m)
        for (int c = 0; c < dim; ++c)
          metric[m] += factor * geometry.volume * geometry.inverse[a][c] * geometry.inverse[b][c];

    // Only a scalar's differences diffuse. Taking them first keeps the round-off of a high level out.
    const Simd* coefficients = Functions::of(u, field_);
    std::array<Simd, n> differences;
    for (int t = 0; is_scalar && t < n; ++t)
      differences[t] = coefficients[t] - coefficients[0];
    if constexpr (is_scalar)
      coefficients = differences.data();
    if constexpr (n <= 24)
      add_by_matrix(metric, coefficients, Functions::of(result, field_));
    else
      add_by_entries(metric, coefficients, Functions::of(result, field_));
  }

private:
  using Metric = std::array<Simd, n_metric>;

  // A large matrix would not fit in the first cache, so each entry is used for both triangles as it is made.
  void add_by_entries(const Metric& metric, const Simd* coefficients, Simd* moments) const {
    const double* products = products_.row(0);
    for (int s = 0; s < n; ++s) {
      std::array<Simd, components> own;
      std::array<Simd, components> sum{};
      std::copy_n(coefficients + s * components, components, own.begin());
      const auto next_entry = [&] {
        Simd entry = metric[0] * products[0];
        for (int m = 1; m < n_metric; ++m)
          entry += metric[m] * products[m];
        products += n_metric;
        return entry;
      };
      for (int t = 0; t < s; ++t) {
        const Simd entry = next_entry();
        for (int c = 0; c < components; ++c) {
          sum[c] += entry * coefficients[t * components + c];
          moments[t * components + c] += entry * own[c];
        }
      }
      const Simd diagonal = next_entry();
      for (int c = 0; c < components; ++c)
        moments[s * components + c] += sum[c] + diagonal * own[c];
    }
  }

  void add_by_matrix(const Metric& metric, const Simd* coefficients, Simd* moments) const {
    std::array<Simd, n_pairs> stiffness;
    contract<1>({products_.row(0), n_pairs, n_metric}, metric.data(), stiffness.data());
    // Several rows at a time hide the latency of an addition, and unrolling makes each place a constant.
    constexpr int block = components == 3 ? 3 : 4;
#pragma GCC unroll 8
    for (int first = 0; first < n; first += block) {
      std::array<Simd, std::size_t{block} * components> sum{};
#pragma GCC unroll 24
      for (int t = 0; t < n; ++t)
        for (int s = first; s < std::min(first + block, n); ++s)
          for (int c = 0; c < components; ++c)
            sum[(s - first) * components + c] +=
                stiffness[t <= s ? s * (s + 1) / 2 + t : t * (t + 1) / 2 + s] * coefficients[t * components + c];
      for (int i = first * components; i < std::min(first + block, n) * components; ++i)
        moments[i] += sum[i - first * components];
    }
  }

  Table products_;
  FieldId field_;
};

template <typename Shape>
using VelocityStiffness = Stiffness<Shape, false>;
template <typename Shape>
using ScalarStiffness = Stiffness<Shape, true>;

} // namespace

std::unique_ptr<LinearKernel> make_stiffness_kernel(const Element& element, FieldId field) {
  if (field == velocity_field)
    return make_for_shape<LinearKernel, VelocityStiffness>(element.sizes, element, field);
  return make_for_shape<LinearKernel, ScalarStiffness>(element.sizes, element, field);
}

} // namespace emapr
