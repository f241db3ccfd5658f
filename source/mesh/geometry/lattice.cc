#include <emapr/base/assert.h>
#include <emapr/mesh/geometry/lattice.h>

#include <algorithm>

namespace emapr {
namespace {

/// That of Gmsh's elements.
constexpr int highest_degree = 10;

int degree_of(const LatticeIndex& index) {
  return index[0] + index[1] + index[2] + index[3];
}

} // namespace

// The lists ascend.
const std::vector<LatticeIndex>& lattice(int dim, int degree) {
  static const auto all = [] {
    std::array<std::array<std::vector<LatticeIndex>, highest_degree + 1>, 4> lists;
    constexpr int n = highest_degree + 1;
    for (int code = 0; code < n * n * n * n; ++code)
      if (const LatticeIndex index{code / (n * n * n), code / (n * n) % n, code / n % n, code % n};
          degree_of(index) < n)
        for (int d = index[3] > 0 ? 3 : index[2] > 0 ? 2 : 1; d <= 3; ++d)
          lists[d][degree_of(index)].push_back(index);
    return lists;
  }();
  return all.at(dim).at(degree);
}

int lattice_place(int dim, const LatticeIndex& index) {
  const std::vector<LatticeIndex>& points = lattice(dim, degree_of(index));
  const auto found = std::lower_bound(points.begin(), points.end(), index);
  EMAPR_ASSERT(found != points.end() && *found == index);
  return static_cast<int>(found - points.begin());
}

Barycentric lattice_point(const LatticeIndex& index) {
  const double degree = degree_of(index);
  return {index[0] / degree, index[1] / degree, index[2] / degree, index[3] / degree};
}

// A point's function is ∏_i ∏_{j < index_i} (degree · λ_i − j)/(j + 1).
Point interpolate_on_lattice(int dim, int degree, const Point* values, const Barycentric& at,
                             std::array<Point, 4>* slopes) {
  EMAPR_ASSERT(1 <= dim && dim <= 3 && degree <= highest_degree);
  std::array<std::array<double, highest_degree + 1>, 4> factors{{{1}, {1}, {1}, {1}}};
  std::array<std::array<double, highest_degree + 1>, 4> derivatives{};
  for (int i = 0; i <= dim; ++i)
    for (int j = 0; j < degree; ++j) {
      const double step = (degree * at[i] - j) / (j + 1);
      factors[i][j + 1] = factors[i][j] * step;
      derivatives[i][j + 1] = derivatives[i][j] * step + factors[i][j] * degree / (j + 1);
    }
  Point sum;
  for (const LatticeIndex& index : lattice(dim, degree)) {
    const Point& value = *values++;
    const auto factor = [&](int i) { return factors[i % 4][index[i % 4]]; };
    sum += factor(0) * factor(1) * factor(2) * factor(3) * value;
    for (int i = 0; slopes != nullptr && i <= dim; ++i)
      (*slopes)[i] += derivatives[i][index[i]] * factor(i + 1) * factor(i + 2) * factor(i + 3) * value;
  }
  return sum;
}

} // namespace emapr
