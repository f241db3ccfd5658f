#include <emapr/base/table.h>
#include <emapr/space/lowest_order.h>

#include <map>

namespace emapr {

namespace {

/// How a field lists a cell's unknowns: the components at each node, and then the velocity's others.
struct NodalUnknowns {
  NodalUnknowns(const Space& space, const UnknownLayout& field)
      : is_velocity(&field == &space), n_components(is_velocity ? space.dim() : 1),
        end(is_velocity ? space.sizes().first_face_unknown : space.sizes().n_nodes),
        n_at_vertices(n_components * (space.dim() + 1)) {}

  bool is_velocity;
  int n_components, end, n_at_vertices;
};

/// Whether the function of a cell's unknown lies within the star of one of its corners.
bool lies_in_star(const Space& space, const NodalUnknowns& nodal, int j, int corner) {
  if (j < nodal.end)
    return space.element().basis.nodes()[j / nodal.n_components][corner] > 0;
  return j - nodal.end != corner || j >= space.sizes().first_mode_unknown;
}

/// The bubble of a face at a node, in units of its largest value.
double bubble_at_node(const Space& space, int face, int node) {
  double product = 1;
  for (int corner = 0; corner <= space.dim(); ++corner)
    product *=
        corner == face ? 1 : 1.0 * space.dim() * space.element().basis.nodes()[node][corner] / space.sizes().order;
  return product;
}

/// The unknown that stands for a face's bubble: its own, or else the first of those inside the face.
int face_unknown(const Space& space, int cell, int face) {
  if (space.sizes().n_face_bubbles > 0)
    return space.unknowns(cell)[space.sizes().first_face_unknown + face];
  int first = -1;
  for (const int node : space.element().basis.face_nodes(face))
    if (const int unknown = space.node_unknown(cell, node);
        bubble_at_node(space, face, node) > 0 &&
        (first < 0 || space.numbering().global(unknown) < space.numbering().global(first)))
      first = unknown;
  return first;
}

/// A row for each of a cell's functions of order 1, with its coefficients: the vertices' components, then the faces.
/// The inner modes stay zero. The vertices' components are turned as those of `lowest` are.
void lowest_order_functions(const Space& space, const Space& lowest, const NodalUnknowns& nodal, int cell,
                            Table& functions) {
  const ElementSizes& sizes = space.sizes();
  const int dim = sizes.dim;
  std::fill_n(&functions(0, 0), functions.rows() * functions.columns(), 0);
  for (int corner = 0; corner <= dim; ++corner) {
    for (int j = 0, n = nodal.n_components; j < nodal.end; ++j)
      functions(corner * n + j % n, j) = 1.0 * space.element().basis.nodes()[j / n][corner] / sizes.order;
    if (!nodal.is_velocity)
      continue;
    const int row = nodal.n_at_vertices + corner;
    const Point normal = bubble_normal(space.mesh(), space.mesh().cells[cell], corner);
    if (sizes.n_face_bubbles > 0)
      functions(row, nodal.end + corner) = 1;
    for (int j = 0; sizes.n_face_bubbles == 0 && j < nodal.end; ++j)
      if (space.element().basis.nodes()[j / dim][corner] == 0)
        functions(row, j) = bubble_at_node(space, corner, j / dim) * normal[j % dim];
  }
  if (!nodal.is_velocity || !space.mesh().has_turned_sides())
    return;
  for (int i = 0; i < functions.rows(); ++i)
    space.turn_back(cell, &functions(i, 0), nodal.end);
  for (int j = 0; j < nodal.end; ++j)
    lowest.turn_back(cell, &functions(0, j), nodal.n_at_vertices, functions.columns());
}

/// For each of those functions, the unknown that stands for it, or −1 if it is fixed.
std::vector<int> lowest_order_unknowns(const Space& space, const UnknownLayout& field, const Constraints& constraints,
                                       int cell, bool has_face_bubbles) {
  const NodalUnknowns nodal(space, field);
  std::vector<int> unknowns(field.unknowns(cell), field.unknowns(cell) + nodal.n_at_vertices);
  for (int& unknown : unknowns)
    unknown = constraints.is_fixed(unknown) ? -1 : unknown;
  for (int face = 0; has_face_bubbles && nodal.is_velocity && face <= space.dim(); ++face) {
    const int unknown = face_unknown(space, cell, face);
    // Only a face that is open, or inside the mesh, leaves all components of its inner nodes free.
    bool is_free = true;
    for (int c = 0; c < (space.sizes().n_face_bubbles > 0 ? 1 : space.dim()); ++c)
      for (int j = 0; j < space.unknowns_per_cell(); ++j)
        is_free = is_free && (space.unknowns(cell)[j] != unknown || constraints.is_free(space.unknowns(cell)[j + c]));
    unknowns.push_back(is_free ? unknown : -1);
  }
  return unknowns;
}

} // namespace

Subspace lowest_order_subspace(const Space& space, const UnknownLayout& field, const Constraints& constraints,
                               bool has_face_bubbles, const std::vector<bool>& is_kept) {
  const NodalUnknowns nodal(space, field);
  const int n = field.unknowns_per_cell();
  const int n_at_vertices = nodal.n_at_vertices;
  Subspace subspace;
  std::vector<std::vector<std::pair<int, double>>> rows(field.numbering().n_local());
  std::vector<bool> is_done(rows.size());
  std::vector<int> place(rows.size(), -1);
  for (int unknown = 0; unknown < static_cast<int>(is_kept.size()); ++unknown)
    if (is_kept[unknown] && !constraints.is_fixed(unknown)) {
      rows[unknown].emplace_back(unknown, 1);
      place[unknown] = 0;
      is_done[unknown] = true;
    }
  Table functions(n_at_vertices + space.dim() + 1, n);
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const std::vector<int> coarse = lowest_order_unknowns(space, field, constraints, cell, has_face_bubbles);
    lowest_order_functions(space, space, nodal, cell, functions);
    for (int i = 0; i < static_cast<int>(coarse.size()); ++i)
      constraints.project_cell(field.unknowns(cell) + n_at_vertices, n - n_at_vertices,
                               &functions(i, 0) + n_at_vertices);
    // What is fixed at a vertex must not spread. On the axis of turned sides, the cells would not agree on it.
    for (int j = n_at_vertices; j < n; ++j)
      constraints.project_cell(field.unknowns(cell), n_at_vertices, &functions(0, j), n);
    for (int j = 0; j < n; ++j) {
      const int unknown = field.unknowns(cell)[j];
      for (int i = 0; !is_done[unknown] && i < static_cast<int>(coarse.size()); ++i)
        if (coarse[i] >= 0 && functions(i, j) != 0) {
          rows[unknown].emplace_back(coarse[i], functions(i, j));
          place[coarse[i]] = 0;
        }
      is_done[unknown] = true;
    }
  }
  for (int unknown = 0; unknown < field.numbering().n_local(); ++unknown)
    if (place[unknown] == 0) {
      place[unknown] = static_cast<int>(subspace.unknowns.size());
      subspace.unknowns.push_back(unknown);
    }
  subspace.prolongation.n_columns = static_cast<int>(subspace.unknowns.size());
  for (auto& row : rows) {
    for (auto& entry : row)
      entry.first = place[entry.first];
    subspace.prolongation.append_row(row);
  }
  return subspace;
}

Vector raise_order(const Space& lowest, const Vector& velocity, const Space& space) {
  EMAPR_ASSERT(lowest.sizes().order == 1 && lowest.n_cells() == space.n_cells());
  Vector raised = space.zero_vector();
  Table functions(lowest.unknowns_per_cell(), space.unknowns_per_cell());
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    lowest_order_functions(space, lowest, NodalUnknowns(space, space), cell, functions);
    for (int j = 0; j < functions.columns(); ++j) {
      double sum = 0;
      for (int i = 0; i < functions.rows(); ++i)
        sum += functions(i, j) * velocity[lowest.unknowns(cell)[i]];
      raised[space.unknowns(cell)[j]] = sum;
    }
  }
  space.copy_from_owners(raised);
  std::copy_n(lowest.pressure(velocity), space.n_cells(), space.pressure(raised));
  return raised;
}

StarMembers star_members(const Space& space, const UnknownLayout& field) {
  StarMembers members(space.dim() + 1);
  for (int corner = 0; corner <= space.dim(); ++corner)
    for (int j = 0; j < field.unknowns_per_cell(); ++j)
      if (lies_in_star(space, NodalUnknowns(space, field), j, corner))
        members[corner].push_back(j);
  return members;
}

} // namespace emapr
