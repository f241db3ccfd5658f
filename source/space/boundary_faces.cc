#include <emapr/space/boundary_faces.h>

namespace emapr {
namespace {

BoundaryFace describe_face(const Space& space, int cell, int face) {
  const Mesh& mesh = space.mesh();
  const ElementSizes& sizes = space.sizes();
  const Table& means = space.element().face_means;
  const Point area = outward_area(mesh, mesh.cells[cell], face);
  BoundaryFace result{cell, face, mesh.cells[cell].boundary[face], norm(area), 1 / norm(area) * area, {}, {}};

  MultiIndex bubble_powers{1, 1, 1, 1};
  bubble_powers[face] = 0;
  const int* unknowns = space.unknowns(cell);
  double bubble_flux = 0;
  for (const int node : space.element().basis.face_nodes(face)) {
    const MultiIndex& index = space.element().basis.nodes()[node];
    const bool is_inside_face = std::count(index.begin(), index.begin() + sizes.dim + 1, 0) == 1;
    const double height =
        is_inside_face ? barycentric_monomial(sizes.dim, bubble_powers, node_position(index, sizes.order)).value : 0;
    bubble_flux += height * means(face, node) * result.area;
    for (int c = 0; c < sizes.dim; ++c) {
      result.flux.add(unknowns[node * sizes.dim + c], means(face, node) * area[c]);
      result.bubble.add(unknowns[node * sizes.dim + c], height * result.normal[c]);
    }
  }
  if (sizes.n_face_bubbles > 0) {
    bubble_flux = means(face, sizes.n_nodes + face) * dot(area, bubble_normal(mesh, mesh.cells[cell], face));
    result.flux.add(unknowns[sizes.first_face_unknown + face], bubble_flux);
    result.bubble.add(unknowns[sizes.first_face_unknown + face], 1);
  }
  scale(result.bubble.values, 1 / bubble_flux);
  return result;
}

} // namespace

void SparseVector::add(int unknown, double value) {
  if (value == 0)
    return;
  unknowns.push_back(unknown);
  values.push_back(value);
}

double SparseVector::dot(const Vector& vector) const {
  double sum = 0;
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    sum += values[i] * vector[unknowns[i]];
  return sum;
}

void SparseVector::add_to(Vector& vector, double factor) const {
  for (std::size_t i = 0; i < unknowns.size(); ++i)
    vector[unknowns[i]] += factor * values[i];
}

std::vector<BoundaryFace> boundary_faces(const Space& space) {
  std::vector<BoundaryFace> faces;
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int face = 0; face <= space.dim(); ++face)
      if (const int b = space.mesh().cells[cell].boundary[face];
          b != Cell::inner_face && space.mesh().periodic_sign(b) == 0)
        faces.push_back(describe_face(space, cell, face));
  return faces;
}

} // namespace emapr
