#include <emapr/mesh/building/solids.h>

#include <emapr/mesh/building/builder.h>
#include <emapr/mesh/building/face_groups.h>

#include <limits>

namespace emapr {
namespace {

/// The group of the region's name, or a new one with the least free id above the others.
int group_for_solid(const RegionLabel& region, Mesh& whole) {
  int id = 1;
  for (int g = 0; g < static_cast<int>(whole.boundaries.size()); ++g) {
    if (!region.name.empty() && whole.boundaries[g].name == region.name)
      return g;
    if (whole.boundaries[g].id < std::numeric_limits<int>::max())
      id = std::max(id, whole.boundaries[g].id + 1);
  }
  return add_group({id, boundary_name_of_solid(region)}, whole);
}

} // namespace

std::string boundary_name_of_solid(const RegionLabel& region) {
  return region.name.empty() ? "region_" + std::to_string(region.id) : region.name;
}

Mesh without_solids(Mesh whole, const Neighbours& neighbours, const std::set<int>& solids) {
  const auto is_solid = [&](int cell) { return solids.count(whole.cells[cell].region) > 0; };
  std::map<int, std::vector<Side>> bare;
  neighbours.for_each_inner([&](const Side& a, const Side& b) {
    if (is_solid(a.cell) == is_solid(b.cell))
      return;
    const Side& fluid = is_solid(a.cell) ? b : a;
    Cell& cell = whole.cells[fluid.cell];
    if (const int surface = std::exchange(cell.surface[fluid.face], 0); surface != 0)
      cell.boundary[fluid.face] = std::abs(surface) - 1;
    else
      bare[whole.cells[neighbours.across(fluid).cell].region].push_back(fluid);
  });
  for (const RegionLabel& region : std::exchange(whole.regions, {})) {
    if (solids.count(region.id) == 0)
      whole.regions.push_back(region);
    if (bare.count(region.id) == 0)
      continue;
    const int group = group_for_solid(region, whole);
    for (const Side& side : bare[region.id])
      whole.cells[side.cell].boundary[side.face] = group;
  }

  MeshBuilder builder(without_cells(whole));
  std::int64_t n_cells = 0;
  for (int index = 0; index < static_cast<int>(whole.cells.size()); ++index)
    if (!is_solid(index)) {
      PackedCell cell = pack_cell(whole, whole.cells[index]);
      cell.id = n_cells++;
      builder.add(cell);
    }
  Mesh fluid = std::move(builder).finish();
  fluid.n_global_cells = n_cells;
  return fluid;
}

} // namespace emapr
