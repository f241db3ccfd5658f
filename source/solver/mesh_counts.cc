#include <emapr/base/mpi.h>
#include <emapr/element/finite_element.h>
#include <emapr/solver/mesh_counts.h>
#include <emapr/space/lowest_order.h>

#include <algorithm>
#include <cmath>
#include <limits>

namespace emapr {
namespace {

/// How many vertices, edges, faces and cells something has for each vertex.
using Shares = std::array<double, 4>;

double unknowns_for(const ElementSizes& sizes, const Shares& shares) {
  double sum = 0;
  for (int entity_dim = 0; entity_dim <= sizes.dim; ++entity_dim)
    sum += shares[entity_dim] * unknowns_on_entity(sizes, entity_dim);
  return sum;
}

} // namespace

double MeshCounts::vertices() const {
  return (sizes.dim == 2 ? 0.5 : 0.19) * cells;
}

double MeshCounts::star_size() const {
  return unknowns_for(sizes, sizes.dim == 2 ? Shares{1, 6, 6} : Shares{1, 13, 33, 21});
}

// A separator is a line or a surface of the mesh, and has this many unknowns for each of its vertices.
FactorSize MeshCounts::factor_size(const ElementSizes& element, int n_scalars) const {
  const double n = unknowns_for(element, element.dim == 2 ? Shares{1, 1} : Shares{1, 3, 2}) +
                   n_scalars * std::pow(element.order, element.dim - 1);
  return {n * n * on_vertices.entries, n * n * n * on_vertices.operations};
}

MeshCounts count_cells(const Space& space) {
  double curved = 0;
  for (int batch = 0; batch < space.n_batches(); ++batch)
    curved += space.geometry(batch).curved ? simd_width : 0;
  return {space.sizes(),
          static_cast<double>(space.mesh().n_global_cells),
          mpi::sum(curved, space.comm()),
          static_cast<double>(space.numbering().n_global),
          {},
          mpi::size(space.comm())};
}

// Each rank eliminates its own vertices, and leaves a dense block on those that it shares.
FactorSize count_vertex_factor(const Space& space) {
  const std::vector<bool> is_shared = space.exchange().shared_unknowns();
  std::vector<int> number(space.n_velocities(), -1);
  std::vector<std::vector<std::pair<int, double>>> neighbours;
  std::vector<int> shared;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    for (int corner = 0; corner <= space.dim(); ++corner)
      if (const int unknown = space.node_unknown(cell, corner); number[unknown] < 0) {
        number[unknown] = static_cast<int>(neighbours.size());
        neighbours.emplace_back();
        if (is_shared[unknown])
          shared.push_back(number[unknown]);
      }
    for (int a = 0; a <= space.dim(); ++a)
      for (int b = 0; b <= space.dim(); ++b)
        neighbours[number[space.node_unknown(cell, a)]].emplace_back(number[space.node_unknown(cell, b)], 1);
  }
  SparseRows graph;
  graph.n_columns = static_cast<int>(neighbours.size());
  for (auto& row : neighbours)
    graph.append_row(row);
  const FactorSize own = neighbours.empty() ? FactorSize() : make_supernodal_factor(graph, shared)->size();
  return {mpi::sum(own.entries + std::pow(static_cast<double>(shared.size()), 2), space.comm()),
          mpi::sum(own.operations, space.comm())};
}

// Nested dissection leaves n log n entries in 2D, and n^(4/3) in a cube. A slender mesh has fewer, so it takes half.
MeshCounts typical_counts(const ElementSizes& sizes, double n_cells, int n_ranks) {
  MeshCounts counts{sizes, n_cells, 0, 0, {}, n_ranks};
  const double n = counts.vertices();
  counts.velocities = n * unknowns_for(sizes, sizes.dim == 2 ? Shares{1, 3, 2} : Shares{1, 6.5, 10.8, 5.3});
  counts.on_vertices.entries = sizes.dim == 2 ? 1.5 * n * std::log2(n + 2) : 3.5 * std::pow(n, 4.0 / 3);
  return counts;
}

Vector log_aspect_ratios(const Space& space) {
  Vector logarithms;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    double longest = 0;
    const Cell& corners = space.mesh().cells[cell];
    for (int a = 0; a <= space.dim(); ++a)
      for (int b = 0; b < a; ++b)
        longest = std::max(longest, norm(space.mesh().vertex(corners, a) - space.mesh().vertex(corners, b)));
    logarithms.push_back(std::log(longest * space.inverse_height(cell)));
  }
  return logarithms;
}

double stretching(const Space& space) {
  double largest = 0;
  for (const double mean : means_over_stars(space, star_members(space, space), log_aspect_ratios(space)))
    largest = std::max(largest, mean);
  return std::exp(mpi::max(largest, space.comm()));
}

double diffusion_number(const Space& space, const Weights& weights) {
  double largest = 0;
  for (int cell = 0; cell < space.n_cells(); ++cell)
    largest = std::max(largest, std::pow(space.inverse_height(cell), 2));
  const int k = space.sizes().order;
  largest = mpi::max(largest, space.comm());
  return weights.mass > 0 ? weights.diffusion * k * k * largest / weights.mass
                          : std::numeric_limits<double>::infinity();
}

} // namespace emapr
