#include <emapr/base/assert.h>
#include <emapr/base/precise_matrix.h>
#include <emapr/base/table_product.h>
#include <emapr/element/flux_interpolation.h>
#include <emapr/element/quadrature.h>

namespace emapr {
namespace {

/// The values of several vector fields at a point.
using Fields = std::function<std::vector<Point>(const Point&)>;

/// [P_degree]^d, and `extend(powers)` times each polynomial of exactly that degree.
template <typename Extend>
std::vector<Point> vector_polynomials(int dim, int degree, const Point& x, const Extend& extend) {
  std::vector<Point> values;
  values.reserve(std::size_t{2} * dim * n_polynomials(dim, degree));
  const OrthogonalPolynomials polynomials(dim, degree, x);
  for (const MultiIndex& powers : multi_indices(dim + 1, degree)) {
    const double polynomial = polynomials(powers).value;
    for (int c = 0; c < dim; ++c)
      values.emplace_back()[c] = polynomial;
    if (powers[0] == 0)
      for (const Point& direction : extend(powers))
        values.push_back(polynomial * direction);
  }
  return values;
}

// RT_{k−1} = [P_{k−1}]^d + x P_{k−1}, and BDM_k = [P_k]^d.
std::vector<Point> flux_functions(const ElementSizes& sizes, FluxSpace space, const Point& x) {
  const bool is_rt = space == FluxSpace::raviart_thomas;
  return vector_polynomials(sizes.dim, sizes.order - (is_rt ? 1 : 0), x,
                            [&](const MultiIndex&) { return std::vector<Point>(is_rt ? 1 : 0, x); });
}

// [P_{k−2}]^d, and for BDM also x × [P_{k−2}]^d. As x × x = 0, the multiples of z are left out along z.
std::vector<Point> cell_tests(const ElementSizes& sizes, FluxSpace space, const Point& x) {
  return vector_polynomials(sizes.dim, sizes.order - 2, x, [&](const MultiIndex& powers) {
    std::vector<Point> directions;
    for (int c = sizes.dim == 2 ? 2 : 0; space == FluxSpace::brezzi_douglas_marini && c < (powers[3] == 0 ? 3 : 2); ++c)
      directions.push_back(cross(x, barycentric_gradient(3, c + 1)));
    return directions;
  });
}

/// At a point of the reference cell of one dimension less.
std::vector<Point> face_tests(const ElementSizes& sizes, FluxSpace space, int face, const Point& x) {
  std::vector<Point> values;
  const int degree = sizes.order - (space == FluxSpace::raviart_thomas ? 1 : 0);
  const OrthogonalPolynomials polynomials(sizes.dim - 1, degree, x);
  for (const MultiIndex& powers : multi_indices(sizes.dim, degree))
    values.push_back(polynomials(powers).value * barycentric_gradient(sizes.dim, face));
  return values;
}

/// One point's part in the moments, which are the normal ones on each face and then those in the cell.
struct MomentPoint {
  /// The number of faces for a point in the cell.
  int face;
  Point x;
  double weight;
  int first_moment;
  std::vector<Point> tests;
};

/// For fields of a degree. Both spaces have the same points.
std::vector<MomentPoint> moment_points(const ElementSizes& sizes, FluxSpace space, int degree) {
  std::vector<MomentPoint> points;
  for (int face = 0, first = 0; face <= sizes.dim + 1; ++face) {
    const bool is_cell = face > sizes.dim;
    const Quadrature rule = simplex_quadrature(sizes.dim - (is_cell ? 0 : 1), degree + sizes.order - (is_cell ? 1 : 0));
    for (int q = 0; q < rule.size(); ++q) {
      const Point& x = rule.points[q];
      points.push_back({face, is_cell ? x : onto_face(sizes.dim, face, x), rule.weights[q], first,
                        is_cell ? cell_tests(sizes, space, x) : face_tests(sizes, space, face, x)});
    }
    first += static_cast<int>(points.back().tests.size());
  }
  return points;
}

int count_moments(const std::vector<MomentPoint>& points) {
  return points.back().first_moment + static_cast<int>(points.back().tests.size());
}

// A column for each field. The points of a face, and those of the cell, follow each other.
PreciseMatrix moments(const ElementSizes& sizes, FluxSpace space, const Fields& fields, int degree, int sealed_face) {
  const std::vector<MomentPoint> points = moment_points(sizes, space, degree);
  const auto n_fields = static_cast<int>(fields(Point()).size());
  PreciseMatrix result = zeros(count_moments(points), n_fields);
  const auto put = [&](const std::vector<Point>& vectors, double weight, int q, Table& table) {
    for (int c = 0; c < sizes.dim; ++c)
      for (int i = 0; i < table.columns(); ++i)
        table(q * sizes.dim + c, i) = weight * vectors[i][c];
  };
  for (auto first = points.begin(), end = first; first != points.end(); first = end) {
    end = std::find_if(first, points.end(), [&](const MomentPoint& point) { return point.face != first->face; });
    if (first->face == sealed_face || first->tests.empty())
      continue;
    const auto n_points = static_cast<int>(end - first);
    Table tests(n_points * sizes.dim, static_cast<int>(first->tests.size()));
    Table values(tests.rows(), n_fields);
    for (int q = 0; q < n_points; ++q) {
      put(first[q].tests, first[q].weight, q, tests);
      put(fields(first[q].x), 1, q, values);
    }
    subrange(result, first->first_moment, first->first_moment + tests.columns(), 0, n_fields) =
        to_precise(column_products(tests, values));
  }
  return result;
}

/// From fields' moments, a column for each, to their interpolants' values at the nodes.
PreciseMatrix from_moments(const Basis& basis, FluxSpace space, const PreciseMatrix& given) {
  const ElementSizes& sizes = basis.sizes();
  const Fields targets = [&](const Point& x) { return flux_functions(sizes, space, x); };
  const PreciseMatrix of_targets = moments(sizes, space, targets, sizes.order, -1);
  const int n_targets = static_cast<int>(of_targets.size1());
  PreciseMatrix at_nodes = zeros(sizes.n_nodes * sizes.dim, n_targets);
  for (int i = 0; i < sizes.n_nodes; ++i) {
    const std::vector<Point> values = targets(node_position(basis.nodes()[i], sizes.order));
    for (int f = 0; f < n_targets; ++f)
      for (int c = 0; c < sizes.dim; ++c)
        at_nodes(i * sizes.dim + c, f) = values[f][c];
  }
  return times(at_nodes, solve(of_targets, given));
}

} // namespace

ScalarFunctions velocity_functions(const Basis& basis, int first, int end) {
  EMAPR_ASSERT(0 <= first && first <= end && end <= basis.sizes().n_scalars);
  return {basis.degree(), [&basis, first, end](const Point& x) {
            const std::vector<Jet> jets = basis.velocity(x);
            std::vector<double> values;
            for (int s = first; s < end; ++s)
              values.push_back(jets[s].value);
            return values;
          }};
}

Table interpolate_fluxes(const Basis& basis, FluxSpace space, const ScalarFunctions& functions, int sealed_face) {
  EMAPR_ASSERT(-1 <= sealed_face && sealed_face <= basis.sizes().dim);
  const ElementSizes& sizes = basis.sizes();
  const Fields given = [&](const Point& x) {
    std::vector<Point> values;
    for (const double value : functions.values(x))
      for (int c = 0; c < sizes.dim; ++c)
        values.emplace_back()[c] = value;
    return values;
  };
  return to_table(from_moments(basis, space, moments(sizes, space, given, functions.degree, sealed_face)));
}

FluxSampling::FluxSampling(const Basis& basis, int degree) {
  const int dim = basis.sizes().dim;
  for (const FluxSpace space : {FluxSpace::raviart_thomas, FluxSpace::brezzi_douglas_marini}) {
    const std::vector<MomentPoint> sites = moment_points(basis.sizes(), space, degree);
    const Table interpolant = to_table(from_moments(basis, space, identity(count_moments(sites))));
    Table& table = interpolants[static_cast<int>(space)] =
        Table(interpolant.rows(), dim * static_cast<int>(sites.size()));
    points.clear();
    for (const MomentPoint& site : sites) {
      for (int i = 0; i < table.rows(); ++i) {
        Point sum;
        for (std::size_t t = 0; t < site.tests.size(); ++t)
          sum += interpolant.row(i)[site.first_moment + t] * site.tests[t];
        for (int c = 0; c < dim; ++c)
          table(i, dim * static_cast<int>(points.size()) + c) = site.weight * sum[c];
      }
      points.push_back(site.x);
    }
  }
}

Table raviart_thomas_remainder(const Basis& basis) {
  return interpolate_fluxes(basis, FluxSpace::raviart_thomas,
                            velocity_functions(basis, basis.sizes().n_nodes, basis.sizes().n_scalars));
}

} // namespace emapr
