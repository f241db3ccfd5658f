
#include <emapr/mesh/measures.h>
#include <emapr/space/geometry.h>

#include <algorithm>

namespace emapr {
namespace {

void fill_lane(const Mesh& mesh, const Cell& cell, int lane, BatchGeometry& geometry) {
  const double volume = cell_volume(mesh, cell);
  geometry.volume[lane] = volume;
  geometry.inverse_size[lane] = std::pow(volume, -1.0 / mesh.dim);
  for (int a = 0; a < mesh.dim; ++a) {
    const Point edge = mesh.vertex(cell, a + 1) - mesh.vertex(cell, 0);
    const Point gradient = -1 / (mesh.dim * volume) * outward_area(mesh, cell, a + 1);
    for (int c = 0; c < mesh.dim; ++c) {
      geometry.jacobian[c][a][lane] = edge[c];
      geometry.inverse[a][c][lane] = gradient[c];
    }
  }
  for (int face = 0; face <= mesh.dim; ++face) {
    const Point normal = bubble_normal(mesh, cell, face);
    for (int c = 0; c < mesh.dim; ++c)
      geometry.normal[face][c][lane] = normal[c];
  }
}

} // namespace

std::vector<BatchGeometry> batch_geometry(const Mesh& mesh) {
  const int n_cells = static_cast<int>(mesh.cells.size());
  std::vector<BatchGeometry> batches((n_cells + simd_width - 1) / simd_width);
  for (int index = 0; index < static_cast<int>(batches.size()) * simd_width; ++index) {
    BatchGeometry& geometry = batches[index / simd_width];
    fill_lane(mesh, mesh.cells[std::min(index, n_cells - 1)], index % simd_width, geometry);
    if (index >= n_cells)
      geometry.volume[index % simd_width] = 0;
  }
  return batches;
}

Point bubble_normal(const Mesh& mesh, const Cell& cell, int face) {
  if (const int sign = mesh.periodic_sign(cell.boundary[face]); sign != 0) {
    const Point area = outward_area(mesh, cell, face);
    return sign / norm(area) * area;
  }
  const auto corner = [&](int i) { return mesh.vertex(cell, i < face ? i : i + 1); };
  const Point normal = cross(corner(1) - corner(0), mesh.dim == 2 ? Point(0, 0, 1) : corner(2) - corner(0));
  return 1 / norm(normal) * normal;
}

} // namespace emapr
