#include <emapr/mesh/measures.h>

#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>
#include <emapr/mesh/geometry/cell_shape.h>

#include <algorithm>
#include <boost/math/quadrature/gauss.hpp>
#include <limits>
#include <numeric>

namespace emapr {
namespace {

using Gauss = boost::math::quadrature::gauss<double, 10>;

/// The area vector of a face. It points outward if the cell's signed volume is positive.
Point oriented_area(const Mesh& mesh, const Cell& cell, int face) {
  EMAPR_ASSERT(0 <= face && face <= mesh.dim);
  const auto face_vertex = [&](int i) { return mesh.vertex(cell, face_corner(face, i)); };
  const Point first_edge = face_vertex(1) - face_vertex(0);
  const Point area =
      mesh.dim == 2 ? cross(first_edge, {0, 0, 1}) : 0.5 * cross(first_edge, face_vertex(2) - face_vertex(0));
  return (face % 2 == 0 ? 1 : -1) * area;
}

} // namespace

double signed_volume(const Mesh& mesh, const Cell& cell) {
  return dot(oriented_area(mesh, cell, 0), mesh.vertex(cell, 1) - mesh.vertex(cell, 0)) / mesh.dim;
}

double cell_volume(const Mesh& mesh, const Cell& cell) {
  return std::abs(signed_volume(mesh, cell));
}

Point cell_centre(const Mesh& mesh, const Cell& cell) {
  Point sum;
  for (int c = 0; c <= mesh.dim; ++c)
    sum += mesh.vertex(cell, c);
  return (1.0 / (mesh.dim + 1)) * sum;
}

Point face_centre(const Mesh& mesh, const Cell& cell, int face) {
  Point sum;
  for (int c = 0; c <= mesh.dim; ++c)
    sum += c == face ? Point() : mesh.vertex(cell, c);
  return (1.0 / mesh.dim) * sum;
}

Point outward_area(const Mesh& mesh, const Cell& cell, int face) {
  return std::copysign(1.0, signed_volume(mesh, cell)) * oriented_area(mesh, cell, face);
}

bool ascending_normal_points_out(const Mesh& mesh, const Cell& cell, int face) {
  return (signed_volume(mesh, cell) > 0) == (face % 2 == 0);
}

bool is_flat(const Mesh& mesh, const Cell& cell) {
  double largest_face = 0;
  double farthest_corner = 0;
  for (int c = 0; c <= mesh.dim; ++c) {
    largest_face = std::max(largest_face, norm(outward_area(mesh, cell, c)));
    farthest_corner = std::max(farthest_corner, norm(mesh.vertex(cell, c)));
  }
  return mesh.dim * cell_volume(mesh, cell) <= 1e-13 * farthest_corner * largest_face;
}

// Of a quadratic map the determinant is cubic at most, so the corners and the centres of the faces give its mean.
double curved_volume(const Mesh& mesh, const Cell& cell) {
  if (!cell.is_curved())
    return cell_volume(mesh, cell);
  const CellShape shape = shape_of(mesh, cell);
  if (!shape.details.empty()) {
    const auto section = [&](double z) {
      return Gauss::integrate(
          [&](double y) {
            return Gauss::integrate([&](double x) { return shape.jacobian({x, y, z}).determinant(); }, 0.0, 1 - y - z);
          },
          0.0, 1 - z);
    };
    return std::abs(mesh.dim == 2 ? section(0) : Gauss::integrate(section, 0.0, 1.0));
  }
  const double corner_weight = mesh.dim == 2 ? 0 : 0.1;
  double sum = 0;
  for (int c = 0; c <= mesh.dim; ++c) {
    const Point face_centre = 1.0 / mesh.dim * (Point(1, 1, mesh.dim - 2) - reference_corner(c));
    sum += corner_weight * shape.jacobian(reference_corner(c)).determinant() +
           (1 - corner_weight) * shape.jacobian(face_centre).determinant();
  }
  return std::abs(sum) / (mesh.dim == 2 ? 6 : 24);
}

double curved_area(const Mesh& mesh, const Cell& cell, int face) {
  if (!cell.is_curved())
    return norm(outward_area(mesh, cell, face));
  const CellShape shape = shape_of(mesh, cell);
  const auto corner = [&](int i) { return reference_corner((face + i) % (mesh.dim + 1)); };
  const auto mean_between = [&](const Point& a, const Point& b) {
    return Gauss::integrate(
        [&](double s) { return norm(shape.jacobian(a + s * (b - a)).outward_area(mesh.dim, face)); }, 0.0, 1.0);
  };
  if (mesh.dim == 2)
    return mean_between(corner(1), corner(2));
  return Gauss::integrate(
      [&](double s) {
        return 2 * s * mean_between(corner(1) + s * (corner(2) - corner(1)), corner(1) + s * (corner(3) - corner(1)));
      },
      0.0, 1.0);
}

void Bounds::widen(const Point& x) {
  for (int axis = 0; axis < 3; ++axis) {
    lower[axis] = std::min(lower[axis], x[axis]);
    upper[axis] = std::max(upper[axis], x[axis]);
  }
}

Bounds bounds(const Mesh& mesh) {
  constexpr double infinity = std::numeric_limits<double>::infinity();
  Bounds result{{infinity, infinity, infinity}, {-infinity, -infinity, -infinity}};
  for (const Point& vertex : mesh.vertices)
    result.widen(vertex);
  for (int axis = 0; axis < 3; ++axis) {
    result.lower[axis] = mpi::min(result.lower[axis], mesh.comm);
    result.upper[axis] = mpi::max(result.upper[axis], mesh.comm);
  }
  return result;
}

std::int64_t count_vertex_ids(const Mesh& mesh) {
  const double last = mesh.vertex_ids.empty() ? 0 : static_cast<double>(mesh.vertex_ids.back());
  return static_cast<std::int64_t>(mpi::max(last, mesh.comm)) + 1;
}

MeshMeasures measure(const Mesh& mesh) {
  MeshMeasures measures;
  measures.boundary_areas.resize(mesh.boundaries.size());
  measures.piece_volumes.resize(mesh.n_pieces);
  // The area and the three components of ∫n.
  std::vector<double> of_surfaces(4 * mesh.surfaces.size());
  for (const Cell& cell : mesh.cells) {
    (cell.is_solid() ? measures.solid_volume : measures.piece_volumes[cell.piece]) += curved_volume(mesh, cell);
    for (int face = 0; face <= mesh.dim; ++face) {
      if (cell.boundary[face] != Cell::inner_face && !(cell.is_solid() && cell.is_interface[face]))
        measures.boundary_areas[cell.boundary[face]] += curved_area(mesh, cell, face);
      if (cell.surface[face] <= 0)
        continue;
      double* sums = &of_surfaces[std::size_t{4} * (cell.surface[face] - 1)];
      const double area = curved_area(mesh, cell, face);
      sums[0] += area;
      const Point flat = outward_area(mesh, cell, face);
      for (int c = 0; c < 3; ++c)
        sums[1 + c] += area / norm(flat) * flat[c];
    }
  }
  for (std::vector<double>* sums : {&measures.piece_volumes, &measures.boundary_areas, &of_surfaces})
    mpi::sum_each(*sums, mesh.comm);
  measures.solid_volume = mpi::sum(measures.solid_volume, mesh.comm);
  measures.volume = std::accumulate(measures.piece_volumes.begin(), measures.piece_volumes.end(), 0.0);
  for (auto sums = of_surfaces.begin(); sums != of_surfaces.end(); sums += 4) {
    measures.surface_areas.push_back(sums[0]);
    measures.surface_normals.push_back(1 / sums[0] * Point(sums[1], sums[2], sums[3]));
  }
  const Bounds box = bounds(mesh);
  measures.diameter = norm(box.upper - box.lower);
  return measures;
}

std::vector<bool> pieces_touching(const Mesh& mesh, const std::function<bool(int boundary)>& is_wanted) {
  std::vector<double> counts(mesh.n_pieces);
  for (const Cell& cell : mesh.cells)
    for (int face = 0; face <= mesh.dim; ++face)
      if (cell.boundary[face] != Cell::inner_face && !cell.is_solid() && is_wanted(cell.boundary[face]))
        ++counts[cell.piece];
  mpi::sum_each(counts, mesh.comm);
  return {counts.begin(), counts.end()};
}

} // namespace emapr
