#include "program_function.h"

#include <emapr/base/text.h>

namespace emapr {
namespace {

std::vector<Point> call_function(const FieldFunction& function, std::size_t dim, std::size_t n_components,
                                 const std::vector<Point>& points, double t) {
  Array<double> rows{dim, {}};
  rows.values.reserve(points.size() * dim);
  for (const Point& point : points)
    rows.values.insert(rows.values.end(), point.begin(), point.begin() + static_cast<std::ptrdiff_t>(dim));
  try {
    rows = function(rows, t);
  } catch (const std::exception& error) {
    throw InputError(format("its function failed at t = %g: %s", t, error.what()));
  }
  if (rows.n_columns != n_components || rows.values.size() != points.size() * n_components)
    throw InputError(
        format("its function gave %zu x %zu values for %zu points. It must give a row for each point, with %zu "
               "component%s.",
               rows.n_rows(), rows.n_columns, points.size(), n_components, n_components == 1 ? "" : "s"));
  std::vector<Point> values(points.size());
  for (std::size_t p = 0; p < points.size(); ++p)
    std::copy_n(&rows(p, 0), n_components, values[p].begin());
  return values;
}

} // namespace

ProgramFunction checked_function(FieldFunction function, std::shared_ptr<std::string> fault) {
  return [own = std::make_shared<const FieldFunction>(std::move(function)),
          fault = std::move(fault)](int dim, int n_components, const std::vector<Point>& points, double t) {
    if (!fault->empty())
      throw InputError(*fault);
    try {
      return call_function(*own, dim, n_components, points, t);
    } catch (const InputError& error) {
      *fault = error.what();
      throw;
    }
  };
}

} // namespace emapr
