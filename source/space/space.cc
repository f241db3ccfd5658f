#include <emapr/space/space.h>

namespace emapr {

ElementSizes element_sizes(int dim, const Discretization& discretization) {
  return {dim, discretization.order, discretization.element != ElementKind::bubble};
}

Space::Space(const Mesh& mesh, const Discretization& discretization)
    : mesh_(mesh), reconstructs_(discretization.reconstructs()), measures_(measure(mesh)),
      element_(element_sizes(mesh.dim, discretization)), numbering_(number_unknowns(mesh, element_.basis)),
      exchange_(numbering_, mesh.comm), geometry_(batch_geometry(mesh)), cell_map_(make_cell_map(element_)) {
  for (const Cell& cell : mesh.cells)
    volumes_.push_back(cell_volume(mesh, cell));
}

Point Space::physical_gradient(int cell, const Point& reference) const {
  Point gradient;
  for (int a = 0; a < dim(); ++a)
    for (int e = 0; e < dim(); ++e)
      gradient[e] += geometry_[cell / simd_width].inverse[a][e][cell % simd_width] * reference[a];
  return gradient;
}

void Space::read(int batch, const Vector& vector, CellField& field) const {
  std::array<const int*, simd_width> indices{};
  for (int lane = 0; lane < simd_width; ++lane)
    indices[lane] = unknowns(std::min(batch * simd_width + lane, n_cells() - 1));
  CellUnknowns values;
  const int n = sizes().n_unknowns;
  for (int j = 0; j < n; ++j) {
    Simd value{};
    for (int lane = 0; lane < simd_width; ++lane)
      value[lane] = vector[indices[lane][j]];
    values[j] = value;
  }
  cell_map_->expand(geometry_[batch], values, field);
}

void Space::add_to(int batch, CellField& functional, Vector& vector) const {
  CellUnknowns values;
  cell_map_->collect(geometry_[batch], functional, values);
  const int n = sizes().n_unknowns;
  for (int lane = 0; lane < n_lanes(batch); ++lane) {
    const int* indices = unknowns(batch * simd_width + lane);
    for (int j = 0; j < n; ++j)
      vector[indices[j]] += values[j][lane];
  }
}

} // namespace emapr
