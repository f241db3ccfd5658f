#include <emapr/element/precise_matrix.h>
#include <emapr/element/quadrature.h>
#include <emapr/element/raviart_thomas.h>

#include <functional>

namespace emapr {
namespace {

/// The values of several vector fields at a point.
using Fields = std::function<std::vector<Point>(const Point&)>;

// RT_{k−1} = [P_{k−1}]^d + x P_{k−1}; for the second part the monomials of degree k − 1 are enough.
std::vector<Point> raviart_thomas_functions(const ElementSizes& sizes, const Point& x) {
  std::vector<Point> values;
  for (const MultiIndex& powers : multi_indices(sizes.dim + 1, sizes.order - 1)) {
    const double monomial = barycentric_monomial(sizes.dim, powers, x).value;
    for (int c = 0; c < sizes.dim; ++c)
      values.emplace_back()[c] = monomial;
    if (powers[0] == 0)
      values.push_back(monomial * x);
  }
  return values;
}

// A column for each field: its normal moments against P_{k−1} on the faces, and its moments against [P_{k−2}]^d.
PreciseMatrix moments(const Basis& basis, const Fields& fields) {
  const int dim = basis.sizes().dim;
  const int k = basis.sizes().order;
  const int degree = basis.degree() + k - 1;
  const int n_fields = static_cast<int>(fields(Point()).size());
  PreciseMatrix result = zeros(static_cast<int>(raviart_thomas_functions(basis.sizes(), Point()).size()), n_fields);

  int row = 0;
  const auto add_row = [&](const Quadrature& rule, const MultiIndex& powers, const Point& direction) {
    for (int q = 0; q < rule.size(); ++q) {
      const long double weight = rule.weights[q] * barycentric_monomial(dim, powers, rule.points[q]).value;
      const std::vector<Point> values = fields(rule.points[q]);
      for (int f = 0; f < n_fields; ++f)
        result(row, f) += weight * dot(values[f], direction);
    }
    ++row;
  };
  for (int face = 0; face <= dim; ++face)
    for (const MultiIndex& powers : multi_indices(dim + 1, k - 1))
      if (powers[face] == 0)
        add_row(face_quadrature(dim, face, degree), powers, barycentric_gradient(dim, face));
  for (const MultiIndex& powers : multi_indices(dim + 1, k - 2))
    for (int c = 0; c < dim; ++c)
      add_row(simplex_quadrature(dim, degree), powers, barycentric_gradient(dim, c + 1));
  return result;
}

} // namespace

Table raviart_thomas_remainder(const Basis& basis) {
  const ElementSizes& sizes = basis.sizes();
  const Fields functions = [&](const Point& x) { return raviart_thomas_functions(sizes, x); };
  const Fields bubbles = [&](const Point& x) {
    const std::vector<Jet> jets = basis.velocity(x);
    std::vector<Point> values;
    for (int s = sizes.n_nodes; s < sizes.n_scalars; ++s)
      for (int c = 0; c < sizes.dim; ++c)
        values.emplace_back()[c] = jets[s].value;
    return values;
  };
  const PreciseMatrix coefficients = solve(moments(basis, functions), moments(basis, bubbles));

  const int n_functions = static_cast<int>(coefficients.size1());
  PreciseMatrix at_nodes = zeros(sizes.n_nodes * sizes.dim, n_functions);
  for (int i = 0; i < sizes.n_nodes; ++i) {
    const std::vector<Point> values = functions(node_position(basis.nodes()[i], sizes.order));
    for (int f = 0; f < n_functions; ++f)
      for (int c = 0; c < sizes.dim; ++c)
        at_nodes(i * sizes.dim + c, f) = values[f][c];
  }
  return to_table(times(at_nodes, coefficients));
}

} // namespace emapr
