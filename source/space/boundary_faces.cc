#include <emapr/space/boundary_faces.h>
#include <emapr/space/face_values.h>

namespace emapr {
namespace {

/// ∫ψ n for each outer function ψ.
std::vector<Point> normal_integrals(const Space& space, const FaceValues& values, int cell, int face) {
  const Mesh& mesh = space.mesh();
  std::vector<Point> integrals(space.sizes().n_outer);
  if (mesh.cells[cell].is_curved()) {
    for (const FacePoint& point : values.points(cell, face))
      for (int s = 0; s < space.sizes().n_outer; ++s)
        integrals[s] += values.shape(point, s) * point.weight * point.normal;
    return integrals;
  }
  for (int s = 0; s < space.sizes().n_outer; ++s)
    integrals[s] = space.element().face_means(face, s) * outward_area(mesh, mesh.cells[cell], face);
  return integrals;
}

BoundaryFace describe_face(const Space& space, const FaceValues& values, int cell, int face) {
  const Mesh& mesh = space.mesh();
  const ElementSizes& sizes = space.sizes();
  const Point area = outward_area(mesh, mesh.cells[cell], face);
  BoundaryFace result{
      cell, face, mesh.cells[cell].boundary[face], curved_area(mesh, mesh.cells[cell], face), 1 / norm(area) * area,
      {},   {}};
  if (space.is_sealed(cell, face))
    return result;

  const std::vector<Point> integrals = normal_integrals(space, values, cell, face);
  MultiIndex bubble_powers{1, 1, 1, 1};
  bubble_powers[face] = 0;
  const int* unknowns = space.unknowns(cell);
  double bubble_flux = 0;
  for (const int node : space.element().basis.face_nodes(face)) {
    const MultiIndex& index = space.element().basis.nodes()[node];
    const bool is_inside_face = std::count(index.begin(), index.begin() + sizes.dim + 1, 0) == 1;
    const double height =
        is_inside_face ? barycentric_monomial(sizes.dim, bubble_powers, node_position(index, sizes.order)).value : 0;
    bubble_flux += height * dot(integrals[node], result.normal);
    const Rotation turn = space.turn_at(cell, node);
    for (int c = 0; c < sizes.dim; ++c) {
      result.flux.add(unknowns[node * sizes.dim + c], turn.back(integrals[node])[c]);
      result.bubble.add(unknowns[node * sizes.dim + c], height * turn.back(result.normal)[c]);
    }
  }
  if (sizes.n_face_bubbles > 0) {
    bubble_flux = dot(integrals[sizes.n_nodes + face], bubble_normal(mesh, mesh.cells[cell], face));
    result.flux.add(unknowns[sizes.first_face_unknown + face], bubble_flux);
    result.bubble.add(unknowns[sizes.first_face_unknown + face], 1);
  }
  scale(result.bubble.values, 1 / bubble_flux);
  return result;
}

} // namespace

std::vector<BoundaryFace> boundary_faces(const Space& space, Domain domain) {
  const FaceValues values(space, face_degree(space.sizes()));
  std::vector<BoundaryFace> faces;
  for (int index = 0; index < space.n_cells(); ++index)
    for (int face = 0; face <= space.dim(); ++face)
      if (const Cell& cell = space.mesh().cells[index];
          cell.boundary[face] != Cell::inner_face && space.mesh().periodic_sign(cell.boundary[face]) == 0 &&
          !(domain == Domain::fluid ? cell.is_solid() : cell.is_interface[face]))
        faces.push_back(describe_face(space, values, index, face));
  return faces;
}

} // namespace emapr
