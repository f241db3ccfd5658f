#pragma once

namespace emapr {

/// The dimension of the polynomials of a degree; 0 for a negative one.
constexpr int n_polynomials(int dim, int degree) {
  if (degree < 0)
    return 0;
  return dim == 2 ? (degree + 1) * (degree + 2) / 2 : (degree + 1) * (degree + 2) * (degree + 3) / 6;
}

/// How many functions of each kind a cell has.
///
/// Each velocity component is a combination of the scalar functions: Lagrange nodes on the cell's boundary, inner
/// nodes, face bubbles, cell bubbles. The last n_inner of them vanish on the boundary. (No element has both inner
/// nodes and face bubbles.) A cell's unknowns are dim components for each outer node, one coefficient for each face
/// bubble, and one for each divergence-free inner mode.
struct ElementSizes {
  constexpr ElementSizes(int dimension, int degree) : dim(dimension), order(degree) {}

  int dim;
  int order;

  int n_nodes = n_polynomials(dim, order);
  int n_inner_nodes = n_polynomials(dim, order - dim - 1);
  int n_outer_nodes = n_nodes - n_inner_nodes;
  int n_face_bubbles = order < dim ? dim + 1 : 0;
  int n_inner = n_polynomials(dim, order - 2);
  int n_outer = n_outer_nodes + n_face_bubbles;
  int n_scalars = n_outer + n_inner;
  int n_bubbles = n_scalars - n_nodes;

  int n_pressures = n_polynomials(dim, order - 1);
  int n_modes = dim * n_inner - (n_pressures - 1);
  int first_face_unknown = dim * n_outer_nodes;
  int first_mode_unknown = first_face_unknown + n_face_bubbles;
  int n_unknowns = first_mode_unknown + n_modes;
};

constexpr int max_order(int dim) {
  return dim == 2 ? 4 : 3;
}

/// No element has more functions of any kind.
constexpr ElementSizes largest_element(3, 3);

/// Sizes as a type, for kernels.
template <int dim, int order>
struct Shape {
  static constexpr ElementSizes sizes{dim, order};
};

/// Calls `work` with the Shape of these sizes.
template <typename Work>
auto with_shape(const ElementSizes& sizes, const Work& work) {
  switch (10 * sizes.dim + sizes.order) {
  case 21:
    return work(Shape<2, 1>());
  case 22:
    return work(Shape<2, 2>());
  case 23:
    return work(Shape<2, 3>());
  case 24:
    return work(Shape<2, 4>());
  case 31:
    return work(Shape<3, 1>());
  case 32:
    return work(Shape<3, 2>());
  default:
    return work(Shape<3, 3>());
  }
}

} // namespace emapr
