#pragma once

#include <memory>
#include <stdexcept>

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
  constexpr ElementSizes(int dimension, int degree, bool split = false)
      : dim(dimension), order(degree), is_split(split) {}

  int dim;
  int order;
  /// Guzmán–Neilan at order 1, Scott–Vogelius at order 2: the inner functions are piecewise quadratic on a triangle
  /// split at its centroid, and the divergence, piecewise linear, vanishes.
  bool is_split;

  int n_nodes = n_polynomials(dim, order);
  int n_inner_nodes = n_polynomials(dim, order - dim - 1);
  int n_outer_nodes = n_nodes - n_inner_nodes;
  int n_face_bubbles = order < dim ? dim + 1 : 0;
  int n_inner = is_split ? 4 : n_polynomials(dim, order - 2);
  int n_outer = n_outer_nodes + n_face_bubbles;
  int n_scalars = n_outer + n_inner;
  int n_bubbles = n_scalars - n_nodes;

  /// The functions that test the divergence. The pressure has the first n_pressures of them.
  int n_constraints = is_split ? 9 : n_polynomials(dim, order - 1);
  int n_pressures = order == 1 ? 1 : n_constraints;
  int n_modes = dim * n_inner - (n_constraints - 1);
  int first_face_unknown = dim * n_outer_nodes;
  int first_mode_unknown = first_face_unknown + n_face_bubbles;
  int n_unknowns = first_mode_unknown + n_modes;
};

/// No element has more functions of any kind.
constexpr ElementSizes largest_element(3, 3);

/// Sizes as a type, for kernels.
template <int dim, int order, bool split = false>
struct Shape {
  static constexpr ElementSizes sizes{dim, order, split};
};

/// Makes the Kernel<Shape> for these sizes.
template <typename Base, template <typename> class Kernel, typename... Arguments>
std::unique_ptr<Base> make_for_shape(const ElementSizes& sizes, const Arguments&... arguments) {
  switch ((sizes.is_split ? 100 : 0) + 10 * sizes.dim + sizes.order) {
  case 121:
    return std::make_unique<Kernel<Shape<2, 1, true>>>(arguments...);
  case 122:
    return std::make_unique<Kernel<Shape<2, 2, true>>>(arguments...);
  case 21:
    return std::make_unique<Kernel<Shape<2, 1>>>(arguments...);
  case 22:
    return std::make_unique<Kernel<Shape<2, 2>>>(arguments...);
  case 23:
    return std::make_unique<Kernel<Shape<2, 3>>>(arguments...);
  case 24:
    return std::make_unique<Kernel<Shape<2, 4>>>(arguments...);
  case 31:
    return std::make_unique<Kernel<Shape<3, 1>>>(arguments...);
  case 32:
    return std::make_unique<Kernel<Shape<3, 2>>>(arguments...);
  case 33:
    return std::make_unique<Kernel<Shape<3, 3>>>(arguments...);
  default:
    throw std::logic_error("no kernel is compiled for this dimension and order");
  }
}

} // namespace emapr
