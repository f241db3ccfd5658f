#include <emapr/base/assert.h>
#include <emapr/element/quadrature.h>
#include <emapr/element/reference_cell.h>
#include <emapr/element/symmetric_rules.h>

#include <deal.II/base/polynomial.h>
#include <deal.II/base/quadrature_lib.h>

#include <numeric>

namespace emapr {
namespace {

Quadrature normalized(Quadrature rule) {
  const double total = std::accumulate(rule.weights.begin(), rule.weights.end(), 0.0);
  for (double& weight : rule.weights)
    weight /= total;
  return rule;
}

// Gauss–Jacobi on [0, 1] for the weight (1 − x)^power: w ∝ 1 / (x (1 − x) P′(x)²).
Quadrature gauss_jacobi(int n, int power) {
  Quadrature rule;
  for (const long double x : dealii::Polynomials::jacobi_polynomial_roots<long double>(n, power, 0)) {
    const long double slope = dealii::Polynomials::jacobi_polynomial_value(n - 1, power + 1, 1, x);
    rule.points.emplace_back(static_cast<double>(x), 0);
    rule.weights.push_back(static_cast<double>(1 / (x * (1 - x) * slope * slope)));
  }
  return normalized(rule);
}

// A simplex is a stack of ever smaller copies of its base.
Quadrature collapsed(int dim, int degree) {
  Quadrature rule{{Point()}, {1}};
  for (int axis = 0; axis < dim; ++axis) {
    const Quadrature base = rule;
    const Quadrature heights = gauss_jacobi(degree / 2 + 1, axis);
    rule = {};
    for (int h = 0; h < heights.size(); ++h)
      for (int b = 0; b < base.size(); ++b) {
        rule.points.push_back((1 - heights.points[h][0]) * base.points[b]);
        rule.points.back()[axis] = heights.points[h][0];
        rule.weights.push_back(heights.weights[h] * base.weights[b]);
      }
  }
  return rule;
}

template <int dim>
Quadrature witherden_vincent(int degree) {
  const dealii::QWitherdenVincentSimplex<dim> source((degree + 1) / 2, degree % 2 == 1);
  Quadrature rule{std::vector<Point>(source.size()), source.get_weights()};
  for (int q = 0; q < rule.size(); ++q)
    for (int a = 0; a < dim; ++a)
      rule.points[q][a] = source.point(q)[a];
  return normalized(rule);
}

} // namespace

Quadrature unweighted(std::vector<Point> points) {
  std::vector<double> weights(points.size());
  return {std::move(points), std::move(weights)};
}

Quadrature simplex_quadrature(int dim, int degree) {
  EMAPR_ASSERT(1 <= dim && dim <= 3);
  degree = std::max(degree, 1);
  // Above these degrees, deal.II's rules are empty or wrong.
  if (dim == 2 && degree <= 14)
    return witherden_vincent<2>(degree);
  if (dim == 3 && degree <= 10)
    return witherden_vincent<3>(degree);
  if (dim > 1 && degree <= highest_symmetric_degree(dim))
    return tabulated_symmetric_rule(dim, degree);
  return collapsed(dim, degree);
}

Quadrature face_quadrature(int dim, int face, int degree) {
  Quadrature rule = simplex_quadrature(dim - 1, degree);
  for (Point& point : rule.points)
    point = onto_face(dim, face, point);
  return rule;
}

} // namespace emapr
