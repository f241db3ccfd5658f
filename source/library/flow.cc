#include "cell_flow.h"
#include "library_call.h"
#include "mesh_arrays.h"
#include "same_on_ranks.h"

#include <emapr/base/text.h>
#include <emapr/mesh/geometry/cell_shape.h>

#include <algorithm>
#include <limits>

namespace emapr {
namespace {

constexpr double no_value = std::numeric_limits<double>::quiet_NaN();

void check_points(const std::vector<Point>& points, const Mesh& mesh) {
  require_same_on_ranks({reinterpret_cast<const char*>(points.data()), points.size() * sizeof(Point)},
                        "the points to sample", mesh.comm);
  for (const Point& point : points)
    if (!std::all_of(point.begin(), point.end(), [](double x) { return std::isfinite(x); }))
      throw InputError("the point " + to_string(point, mesh.dim) + " to sample is not finite.");
}

std::vector<Point> checked_points(const Array<double>& rows, const Mesh& mesh) {
  const std::size_t dim = mesh.dim;
  if (mpi::any(rows.n_columns != dim || rows.values.size() % dim != 0, mesh.comm))
    throw InputError(format("the mesh is %zuD, so each point to sample needs %zu coordinates.", dim, dim));
  std::vector<Point> points(rows.n_rows());
  for (std::size_t p = 0; p < points.size(); ++p)
    std::copy_n(&rows(p, 0), dim, points[p].begin());
  check_points(points, mesh);
  return points;
}

PointSites sites_in(const CellFlow& flow, const std::vector<Point>& points) {
  return {flow.cells->mesh, flow.cells->basis, flow.cells->locator(), points};
}

/// As [point][component], or empty for a field that is not known.
Vector values_at(const PointSites& sites, const CellFlow::Polynomials& field) {
  return field.coefficients ? sites.values(*field.coefficients, field.functions, field.n_components) : Vector();
}

/// The basis at a point of the reference cell.
struct ReferenceSite {
  ReferenceSite(const Basis& basis, const Point& at) : point(at), jets(basis.velocity(at)) {
    for (const Jet& jet : jets)
      shapes.push_back(jet.value);
    for (const double value : basis.pressure(at))
      shapes.push_back(value);
  }

  Point point;
  std::vector<Jet> jets;
  Vector shapes;
};

/// Appends each field's components, the vorticity, the point and the Jacobian.
void append_row(const CellFlow& flow, std::size_t cell, const CellShape& shape, const ReferenceSite& site,
                Vector& rows) {
  const int dim = shape.dim;
  const bool is_solid = flow.cells->mesh.cells[cell].is_solid();
  for (const CellFlow::Polynomials& field : flow.fields)
    for (int c = 0, n = field.n_components; c < n; ++c) {
      const auto [first, count] = field.functions;
      double& sum = rows.emplace_back(field.coefficients && (!is_solid || field.lives_in_solids()) ? 0 : no_value);
      for (int i = 0; field.coefficients && i < count; ++i)
        sum += site.shapes[first + i] * (*field.coefficients)[(cell * count + i) * n + c];
    }

  // ∇ × u = Σ_a ∇x̂_a × ∂u/∂x̂_a
  const Jacobian jacobian = shape.jacobian(site.point);
  const std::array<Point, 3> inverse = jacobian.inverse();
  const double* velocity = &flow.fields[0].coefficients.value()[cell * site.jets.size() * dim];
  Point vorticity;
  for (int a = 0; a < dim; ++a) {
    Point slope;
    for (std::size_t i = 0; i < site.jets.size(); ++i)
      for (int c = 0; c < dim; ++c)
        slope[c] += site.jets[i].gradient[a] * velocity[i * dim + c];
    vorticity += cross(inverse[a], slope);
  }
  rows.insert(rows.end(), vorticity.begin() + (dim == 2 ? 2 : 0), vorticity.end());
  const Point x = shape.map(site.point);
  rows.insert(rows.end(), x.begin(), x.begin() + dim);
  rows.push_back(std::abs(jacobian.determinant()));
}

} // namespace

int Flow::dimension() const {
  return data_->now().cells->mesh.dim;
}

int Flow::step() const {
  return data_->now().step;
}

double Flow::time() const {
  return data_->now().time;
}

int Flow::degree() const {
  return data_->now().cells->basis.degree();
}

std::vector<std::optional<Sample>> Flow::sample(const std::vector<Position>& points) const {
  const LibraryCall call;
  const CellFlow& flow = data_->now();
  const int dim = dimension();
  std::vector<Point> places;
  places.reserve(points.size());
  for (const auto& [x, y, z] : points)
    places.emplace_back(x, y, dim == 3 ? z : 0);
  check_points(places, flow.cells->mesh);
  const PointSites sites = sites_in(flow, places);
  std::map<std::string, Vector> values;
  for (const CellFlow::Polynomials& field : flow.fields)
    values[field.name] = values_at(sites, field);
  const auto scalar = [&](const char* name, std::size_t p) {
    return values[name].empty() ? std::nullopt : std::optional(values[name][p]);
  };

  std::vector<std::optional<Sample>> samples(points.size());
  for (std::size_t p = 0; p < points.size(); ++p)
    if (sites.is_inside(p))
      std::copy_n(&values["velocity"][p * dim], dim,
                  samples[p].emplace(Sample{{}, scalar("pressure", p), scalar("temperature", p)}).velocity.begin());
  return samples;
}

Arrays Flow::at_points(const Array<double>& points) const {
  const LibraryCall call;
  const CellFlow& flow = data_->now();
  const PointSites sites = sites_in(flow, checked_points(points, flow.cells->mesh));
  Arrays arrays;
  for (const CellFlow::Polynomials& field : flow.fields) {
    const std::size_t n = field.n_components;
    Array<double>& array = arrays[field.name] = {n, values_at(sites, field)};
    array.values.resize(points.n_rows() * n, no_value);
    for (std::size_t p = 0; p < points.n_rows(); ++p)
      if (!sites.is_inside(p) || (sites.is_in_solid(p) && !field.lives_in_solids()))
        std::fill_n(&array(p, 0), n, no_value);
  }
  return arrays;
}

Arrays Flow::in_cells(const Array<double>& reference_points) const {
  const LibraryCall call;
  const CellFlow& flow = data_->now();
  const Mesh& cells = flow.cells->mesh;
  const std::vector<Point> points = checked_points(reference_points, cells);
  std::vector<std::pair<std::string, std::size_t>> columns;
  for (const CellFlow::Polynomials& field : flow.fields)
    columns.emplace_back(field.name, field.n_components);
  columns.insert(columns.end(), {{"vorticity", cells.dim == 2 ? 1 : 3}, {"points", cells.dim}, {"jacobian", 1}});
  std::size_t width = 0;
  for (const auto& [name, n] : columns) {
    if (std::count_if(columns.begin(), columns.end(),
                      [&, own = name](const auto& other) { return other.first == own; }) > 1)
      throw InputError("the scalar '" + name + "' has the name of another array. Rename it, or sample at points.");
    width += n;
  }
  require_room_to_gather(static_cast<double>(cells.cells.size() * points.size() * width), "the fields", cells.comm);

  std::vector<ReferenceSite> sites;
  sites.reserve(points.size());
  for (const Point& point : points)
    sites.emplace_back(flow.cells->basis, point);
  Vector rows;
  for (std::size_t cell = 0; cell < cells.cells.size(); ++cell) {
    const CellShape shape = shape_of(cells, cells.cells[cell]);
    for (const ReferenceSite& site : sites)
      append_row(flow, cell, shape, site, rows);
  }
  rows = in_order_of_cells(cells, rows, points.size() * width);

  Arrays arrays;
  std::size_t first = 0;
  for (const auto& [name, n] : columns) {
    Array<double>& array = arrays[name] = {n, {}};
    for (std::size_t place = std::exchange(first, first + n); place < rows.size(); place += width)
      array.values.insert(array.values.end(), &rows[place], &rows[place] + n);
  }
  return arrays;
}

MeshArrays Flow::mesh() const {
  const Mesh& cells = data_->now().cells->mesh;
  require_room_to_gather(static_cast<double>(cells.cells.size()) * 20, "the mesh", cells.comm);
  return arrays_of(cells);
}

Flow Flow::copy() const {
  const LibraryCall call;
  const CellFlow& flow = data_->now();
  return flow_of_checkpoint(*flow.store(), flow.cells->mesh.comm);
}

} // namespace emapr
