#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/mesh/measures.h>
#include <emapr/space/given_field.h>

namespace emapr {

Point value_of(const Field& field, int dim, const Point& x, double t) {
  const Point value = field(x, t);
  if (!std::isfinite(value[0] + value[1] + value[2]))
    throw InputError(field.origin.message(
        format("the value is not finite at %s, t = %g. Look for a division by zero, or a root or logarithm of a "
               "negative number; if(condition, a, b) can leave such points out.",
               to_string(x, dim).c_str(), t)));
  return value;
}

std::array<Point, 3> gradient_of(const Field& field, int dim, const Point& x, double t, double cell_volume) {
  const double step = 1e-4 * (dim == 2 ? std::sqrt(cell_volume) : std::cbrt(cell_volume));
  std::array<Point, 3> gradient;
  for (int e = 0; e < dim; ++e) {
    Point ahead = x;
    Point behind = x;
    ahead[e] += step;
    behind[e] -= step;
    gradient[e] = 1 / (ahead[e] - behind[e]) * (value_of(field, dim, ahead, t) - value_of(field, dim, behind, t));
  }
  return gradient;
}

void check_finite(const Field& field, const Mesh& mesh, const std::vector<double>& times) {
  agree_on_errors(mesh.comm, [&] {
    for (const double t : times)
      for (const Cell& cell : mesh.cells)
        value_of(field, mesh.dim, cell_centre(mesh, cell), t);
  });
}

} // namespace emapr
