#pragma once

#include <emapr/algebra/local_factor.h>
#include <emapr/forms/term.h>
#include <emapr/space/space.h>

namespace emapr {

/// What a solver's time and memory grow with, on all ranks together.
struct MeshCounts {
  ElementSizes sizes;
  double cells, curved_cells, velocities;
  /// Of a factor with one unknown at each vertex.
  FactorSize on_vertices;
  int ranks;

  double vertices() const;
  /// The velocity unknowns inside the star of a typical vertex.
  double star_size() const;
  /// Of a factor of this element's velocity, together with some scalars.
  FactorSize factor_size(const ElementSizes& element, int n_scalars = 0) const;
};

/// Collective. It leaves `on_vertices` at zero.
MeshCounts count_cells(const Space& space);
/// Collective. Orders the graph of the vertices, so it tells a slender pipe from a cube.
FactorSize count_vertex_factor(const Space& space);
/// From the number of cells alone, with a factor on the small side.
MeshCounts typical_counts(const ElementSizes& sizes, double n_cells, int n_ranks);

/// For each of this rank's cells, the logarithm of its longest edge over its least height.
Vector log_aspect_ratios(const Space& space);
/// Collective. The largest geometric mean of the ratios around a vertex. So a layer counts, and a single sliver does
/// not.
double stretching(const Space& space);

/// Collective. ν k² |∇λ|² against σ, given as the weights of diffusion and mass, in the thinnest cell.
double diffusion_number(const Space& space, const Weights& weights);

} // namespace emapr
