#include <emapr/base/precise_matrix.h>
#include <emapr/space/transfer.h>

#include <algorithm>
#include <cmath>

namespace emapr {
namespace {

/// From a change of the inner functions' coefficients to that of the modes which is nearest in the mean square.
Table mode_fit(const Element& element) {
  const ElementSizes& sizes = element.sizes;
  const Quadrature rule = element.basis.quadrature(2 * element.basis.degree());
  const Tabulation at(element.basis, rule.points);
  PreciseMatrix mass = zeros(sizes.dim * sizes.n_inner, sizes.dim * sizes.n_inner);
  for (int i = 0; i < sizes.n_inner; ++i)
    for (int j = 0; j < sizes.n_inner; ++j) {
      double mean = 0;
      for (int q = 0; q < rule.size(); ++q)
        mean += rule.weights[q] * at.values(q, sizes.n_outer + i) * at.values(q, sizes.n_outer + j);
      for (int c = 0; c < sizes.dim; ++c)
        mass(i * sizes.dim + c, j * sizes.dim + c) = mean;
    }
  const PreciseMatrix modes = to_precise(element.shrinking.modes);
  const PreciseMatrix tests = times(transposed(modes), mass);
  return to_table(solve(times(tests, modes), tests));
}

} // namespace

const Vector& Transfer::shapes(const Space& space, const Point& reference, KnownShapes& known) {
  constexpr std::size_t most_known = 20'000;
  if (known.size() > most_known)
    known.clear();
  Vector& values = known[{reference[0], reference[1], reference[2]}];
  if (values.empty())
    for (const Jet& shape : space.element().basis.velocity(reference))
      values.push_back(shape.value);
  return values;
}

void Transfer::evaluate(const Vector& of_sources, int n_functions, int n, int cell, const Point& reference,
                        double* result) const {
  const auto [piece, in_source] = overlay.locate(cell, reference);
  const Vector& shapes = old_shapes(overlay.align(cell, reference, *piece, in_source));
  const double* values = &of_sources[std::size_t{1} * piece->source * n_functions * n];
  std::fill_n(result, n, 0);
  for (int i = 0; i < n_functions; ++i)
    for (int c = 0; c < n; ++c)
      result[c] += shapes[i] * values[i * n + c];
}

Vector Transfer::nodal(const Vector& values, int n) const {
  const Vector of_sources = overlay.fetch(values, from.sizes().n_nodes * n);
  const std::vector<Point> nodes = to.element().basis.node_positions();
  const std::size_t width = nodes.size() * n;
  Vector result(to.n_cells() * width);
  for (int cell = 0; cell < to.n_cells(); ++cell)
    if (keeps(cell))
      std::copy_n(&of_sources[overlay.pieces(cell)[0].source * width], width, &result[cell * width]);
    else
      for (std::size_t node = 0; node < nodes.size(); ++node)
        evaluate(of_sources, from.sizes().n_nodes, n, cell, nodes[node], &result[cell * width + node * n]);
  return result;
}

// Each matches the normal velocity at the centre of its face, so both sides find the same.
void Transfer::set_face_bubbles(const Vector& of_sources, int cell, double* unknowns) const {
  const ElementSizes& sizes = to.sizes();
  for (int face = 0; face < sizes.n_face_bubbles; ++face) {
    const Point centre = 1.0 / sizes.dim * (Point(1, 1, sizes.dim - 2) - reference_corner(face));
    Point rest;
    evaluate(of_sources, from.sizes().n_scalars, sizes.dim, cell, centre, rest.data());
    const Vector& shapes = new_shapes(centre);
    for (int i = 0; i < sizes.first_face_unknown; ++i)
      rest[i % sizes.dim] -= shapes[i / sizes.dim] * unknowns[i];
    unknowns[sizes.first_face_unknown + face] =
        dot(rest, bubble_normal(to.mesh(), to.mesh().cells[cell], face)) / shapes[sizes.n_nodes + face];
  }
}

// The modes bring the velocity as close to its interpolant as the divergence allows.
void Transfer::fit_modes(const Vector& at_nodes, Vector& unknowns) const {
  const ElementSizes& sizes = to.sizes();
  const int dim = sizes.dim;
  const Table fit = mode_fit(to.element());
  CellField u;
  Vector lacking(fit.columns());
  for (int cell = 0; cell < to.n_cells(); ++cell) {
    const int lane = cell % simd_width;
    const BatchGeometry& geometry = to.geometry(cell / simd_width);
    if (lane == 0)
      to.read(cell / simd_width, unknowns, u);
    if (keeps(cell))
      continue;
    std::fill(lacking.begin(), lacking.end(), 0);
    for (int i = 0; i < dim * sizes.n_inner; ++i) {
      const int entry = dim * sizes.n_outer + i;
      const double wanted =
          i < dim * sizes.n_inner_nodes ? at_nodes[std::size_t{1} * cell * sizes.n_nodes * dim + entry] : 0;
      for (int a = 0; a < dim; ++a)
        lacking[i - i % dim + a] += geometry.inverse[a][i % dim][lane] * (wanted - u.coefficients[entry][lane]);
    }
    for (int mode = 0; mode < sizes.n_modes; ++mode)
      unknowns[to.unknowns(cell)[sizes.first_mode_unknown + mode]] =
          local_dot(fit.row(mode), lacking.data(), lacking.size()) / geometry.inverse_size[lane];
  }
}

Vector Transfer::velocity(const Vector& unknowns) const {
  const ElementSizes& sizes = to.sizes();
  const std::size_t old_width = from.sizes().n_unknowns + 1;
  const std::size_t width = sizes.n_unknowns + 1;
  const Vector old_unknowns = overlay.fetch(from.by_cells(unknowns), static_cast<int>(old_width));
  const Vector of_sources = overlay.fetch(from.coefficients(unknowns), from.sizes().n_scalars * sizes.dim);
  const std::vector<Point> nodes = to.element().basis.node_positions();
  Vector by_cells(to.n_cells() * width);
  Vector at_nodes(to.n_cells() * nodes.size() * sizes.dim);
  for (int cell = 0; cell < to.n_cells(); ++cell) {
    double* own = &by_cells[cell * width];
    if (keeps(cell)) {
      std::copy_n(&old_unknowns[overlay.pieces(cell)[0].source * width], width, own);
      continue;
    }
    double* values = &at_nodes[cell * nodes.size() * sizes.dim];
    for (std::size_t node = 0; node < nodes.size(); ++node)
      evaluate(of_sources, from.sizes().n_scalars, sizes.dim, cell, nodes[node], values + node * sizes.dim);
    std::copy_n(values, sizes.first_face_unknown, own);
    set_face_bubbles(of_sources, cell, own);
    for (const Overlay::Piece& piece : overlay.pieces(cell))
      own[width - 1] += piece.share() * old_unknowns[(piece.source + 1) * old_width - 1];
  }
  Vector result = to.from_cells(std::move(by_cells));
  if (sizes.n_modes > 0)
    fit_modes(at_nodes, result);
  return result;
}

std::vector<Transfer::Sample> Transfer::samples(int cell, const Quadrature& rule) const {
  std::vector<Sample> result;
  for (const Overlay::Piece& piece : overlay.pieces(cell))
    for (int q = 0; q < rule.size(); ++q) {
      const Point in_cell = point_in(piece.in_cell, rule.points[q]);
      result.push_back({piece.source, in_cell,
                        overlay.align(cell, in_cell, piece, point_in(piece.in_source, rule.points[q])),
                        piece.share() * rule.weights[q]});
    }
  return result;
}

// The pressure's functions are orthonormal in the mean.
Vector Transfer::pressure(const Vector& coefficients) const {
  const std::size_t n_old = from.sizes().n_pressures;
  const std::size_t n = to.sizes().n_pressures;
  const Vector of_sources = overlay.fetch(coefficients, static_cast<int>(n_old));
  const Quadrature rule = to.element().basis.quadrature(from.sizes().order + to.sizes().order - 2);
  Vector result(to.n_cells() * n);
  for (int cell = 0; cell < to.n_cells(); ++cell) {
    if (keeps(cell)) {
      std::copy_n(&of_sources[overlay.pieces(cell)[0].source * n], n, &result[cell * n]);
      continue;
    }
    for (const auto& [source, in_cell, in_source, weight] : samples(cell, rule)) {
      const double value =
          local_dot(from.element().basis.pressure(in_source).data(), &of_sources[source * n_old], n_old);
      const Vector tests = to.element().basis.pressure(in_cell);
      for (std::size_t i = 0; i < n; ++i)
        result[cell * n + i] += weight * value * tests[i];
    }
  }
  return result;
}

} // namespace emapr
