#include <emapr/mesh/parallel/cell_order.h>

#include <emapr/base/assert.h>
#include <emapr/base/mpi.h>
#include <emapr/mesh/measures.h>

#include <algorithm>

namespace emapr {

namespace {

constexpr int bits_per_axis = 21;

/// Each cell's place on the curve, with its index, ascending.
std::vector<std::pair<std::uint64_t, int>> morton_places(const Mesh& mesh) {
  const Bounds box = bounds(mesh);
  const double steps_per_length = (1 << bits_per_axis) / norm(box.upper - box.lower);

  std::vector<std::pair<std::uint64_t, int>> places;
  for (const Cell& cell : mesh.cells) {
    const Point steps = steps_per_length * (cell_centre(mesh, cell) - box.lower);
    std::uint64_t place = 0;
    for (int bit = bits_per_axis - 1; bit >= 0; --bit)
      for (int axis = 0; axis < mesh.dim; ++axis)
        place = place << 1 | (static_cast<std::int64_t>(steps[axis]) >> bit & 1);
    places.emplace_back(place, static_cast<int>(places.size()));
  }
  std::sort(places.begin(), places.end());
  return places;
}

} // namespace

// All ranks find the end of each share together, bit by bit.
std::vector<int> balanced_ranks(const Mesh& mesh) {
  constexpr double work_of_curved_cell = 2;
  const auto places = morton_places(mesh);
  std::vector<double> work_before{0};
  for (const auto& [place, index] : places)
    work_before.push_back(work_before.back() + (mesh.cells[index].is_curved() ? work_of_curved_cell : 1));
  const int n_ranks = mpi::size(mesh.comm);
  const double share = mpi::sum(work_before.back(), mesh.comm) / n_ranks;

  std::vector<std::uint64_t> ends(n_ranks - 1);
  std::vector<double> works(ends.size());
  for (std::uint64_t bit = std::uint64_t{1} << (mesh.dim * bits_per_axis - 1); bit > 0; bit /= 2) {
    for (std::size_t rank = 0; rank < ends.size(); ++rank)
      works[rank] =
          work_before[std::lower_bound(places.begin(), places.end(), std::pair(ends[rank] | bit, 0)) - places.begin()];
    mpi::sum_each(works, mesh.comm);
    for (std::size_t rank = 0; rank < ends.size(); ++rank)
      ends[rank] |= works[rank] <= static_cast<double>(rank + 1) * share ? bit : 0;
  }
  std::vector<int> ranks(places.size());
  for (const auto& [place, index] : places)
    ranks[index] = static_cast<int>(std::upper_bound(ends.begin(), ends.end(), place) - ends.begin());
  return ranks;
}

std::vector<int> morton_order(const Mesh& mesh) {
  const auto places = morton_places(mesh);

  std::vector<int> order;
  order.reserve(places.size());
  for (const auto& [place, index] : places)
    order.push_back(index);
  return order;
}

void put_curved_cells_last(Mesh& mesh) {
  EMAPR_ASSERT(mesh.periodic_faces.empty());
  std::stable_partition(mesh.cells.begin(), mesh.cells.end(), [](const Cell& cell) { return !cell.is_curved(); });
}

} // namespace emapr
