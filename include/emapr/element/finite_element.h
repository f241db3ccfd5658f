#pragma once

#include <emapr/element/sizes.h>

#include <memory>

namespace dealii {
template <int dim, int spacedim>
class FiniteElement;
}

namespace emapr {

/// The shrunken velocity element, for deal.II's DoFHandler to number. The kernels evaluate it from tables, so FEValues
/// refuses it.
template <int dim>
std::unique_ptr<dealii::FiniteElement<dim, dim>> make_finite_element(const ElementSizes& sizes);

/// The unknowns on one vertex, edge, face or cell: an entity of that dimension.
constexpr int unknowns_on_entity(const ElementSizes& sizes, int entity_dim) {
  if (entity_dim == sizes.dim)
    return sizes.n_modes;
  const int k = sizes.order;
  const int nodes = entity_dim == 0 ? 1 : entity_dim == 1 ? k - 1 : n_polynomials(2, k - 3);
  return sizes.dim * nodes + (entity_dim == sizes.dim - 1 && sizes.n_face_bubbles > 0 ? 1 : 0);
}

} // namespace emapr
