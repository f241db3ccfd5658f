#pragma once

#include <emapr/base/mpi.h>
#include <emapr/mesh/building/box.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/parallel/cell_order.h>

#include <algorithm>
#include <random>

namespace emapr {

/// The unit box with n subdivisions a side, its inner vertices moved by up to a quarter of a cell. It is the same on
/// any number of ranks.
inline Mesh jittered_box(int dim, int n, unsigned seed, MPI_Comm comm) {
  Mesh mesh = make_box({dim, {0, 0, 0}, {1, 1, dim == 3 ? 1.0 : 0.0}, {n, n, dim == 3 ? n : 1}}, comm);
  const double reach = 0.25 / n / std::sqrt(dim);
  for (std::size_t v = 0; v < mesh.vertices.size(); ++v) {
    Point& vertex = mesh.vertices[v];
    if (std::any_of(vertex.begin(), vertex.begin() + dim, [](double x) { return x == 0 || x == 1; }))
      continue;
    std::seed_seq seeds{seed, static_cast<unsigned>(mesh.vertex_ids[v])};
    std::array<std::uint32_t, 3> random{};
    seeds.generate(random.begin(), random.end());
    for (int axis = 0; axis < dim; ++axis)
      vertex[axis] += reach * (std::ldexp(random[axis], -31) - 1);
  }
  return mesh;
}

/// A jittered box whose half x > ½ is warped, with its sides. Its cells there are curved, or else have straight edges.
inline Mesh warped_box(int dim, int n, unsigned seed, MPI_Comm comm, bool bends_edges = true) {
  const auto shift = [dim](const Point& x) {
    const double reach = 0.4 * std::pow(std::max(0.0, x[0] - 0.5), 2);
    return reach * Point(std::sin(2 * x[1] + x[2]), 1 + 0.5 * x[1] * x[2], dim == 3 ? std::cos(2 * x[1]) : 0);
  };
  Mesh mesh = jittered_box(dim, n, seed, comm);
  for (Cell& cell : mesh.cells) {
    Bends bends;
    for (int b = 1; b <= dim && bends_edges; ++b)
      for (int a = 0; a < b; ++a) {
        const Point &from = mesh.vertex(cell, a), &to = mesh.vertex(cell, b);
        bends[edge_index(a, b)] = shift(0.5 * (from + to)) - 0.5 * (shift(from) + shift(to));
      }
    set_bends(mesh, cell, bends);
  }
  for (Point& vertex : mesh.vertices)
    vertex += shift(vertex);
  put_curved_cells_last(mesh);
  return mesh;
}

/// It depends on the id alone, so the receiver can check it. An odd seed leaves rank 0 empty, if there are others.
inline int random_rank(const Mesh& mesh, const Cell& cell, unsigned seed) {
  const int n_ranks = mpi::size(mesh.comm);
  std::seed_seq seeds{seed, static_cast<unsigned>(cell.id)};
  std::mt19937 random(seeds);
  return std::uniform_int_distribution<int>(seed % 2 == 1 && n_ranks > 1 ? 1 : 0, n_ranks - 1)(random);
}

/// That of each of this rank's cells.
inline std::vector<int> random_ranks(const Mesh& mesh, unsigned seed) {
  std::vector<int> ranks;
  for (const Cell& cell : mesh.cells)
    ranks.push_back(random_rank(mesh, cell, seed));
  return ranks;
}

/// For each of this rank's cells a number of bisections from −dim to dim, which are mostly 0. It too depends on the id
/// alone.
inline std::vector<int> random_bisections(const Mesh& mesh, unsigned seed) {
  std::vector<int> counts;
  for (const Cell& cell : mesh.cells) {
    // Cells with close ids are relatives, and only whole families can merge.
    std::seed_seq seeds{seed, static_cast<unsigned>(cell.id / 8)};
    std::mt19937 random(seeds);
    const auto draw = static_cast<int>(random() % 16);
    counts.push_back(draw < 11                      ? -mesh.dim
                     : draw < 15 || cell.id % 8 > 0 ? 0
                                                    : 1 + static_cast<int>(random() % mesh.dim));
    if (cell.id == seed % mesh.n_global_cells)
      counts.back() = mesh.dim;
  }
  return counts;
}

} // namespace emapr
