#include <emapr/mesh/builder.h>

#include <algorithm>

namespace emapr {

LooseCell loosen(const Mesh& mesh, const Cell& cell) {
  LooseCell loose;
  loose.id = cell.id;
  for (int c = 0; c <= mesh.dim; ++c)
    loose.corners[c] = {mesh.vertex_ids[cell.vertices[c]], mesh.vertex(cell, c), cell.boundary[c]};
  return loose;
}

void MeshBuilder::add(LooseCell loose) {
  std::stable_sort(loose.corners.begin(), loose.corners.begin() + mesh_.dim + 1,
                   [](const Corner& a, const Corner& b) { return a.vertex_id < b.vertex_id; });
  Cell& cell = mesh_.cells.emplace_back();
  cell.id = loose.id;
  for (int c = 0; c <= mesh_.dim; ++c) {
    const Corner& corner = loose.corners[c];
    const auto [entry, is_new] = vertex_of_id_.try_emplace(corner.vertex_id, static_cast<int>(mesh_.vertices.size()));
    if (is_new)
      mesh_.vertices.push_back(corner.position);
    cell.vertices[c] = entry->second;
    cell.boundary[c] = corner.boundary;
  }
}

Mesh MeshBuilder::finish() && {
  std::vector<std::pair<std::int64_t, int>> by_id(vertex_of_id_.begin(), vertex_of_id_.end());
  std::sort(by_id.begin(), by_id.end());

  const std::vector<Point> unsorted = mesh_.vertices;
  std::vector<int> sorted_index(by_id.size());
  mesh_.vertex_ids.resize(by_id.size());
  for (std::size_t v = 0; v < by_id.size(); ++v) {
    const auto [id, old_index] = by_id[v];
    mesh_.vertex_ids[v] = id;
    mesh_.vertices[v] = unsorted[old_index];
    sorted_index[old_index] = static_cast<int>(v);
  }
  for (Cell& cell : mesh_.cells)
    for (int c = 0; c <= mesh_.dim; ++c)
      cell.vertices[c] = sorted_index[cell.vertices[c]];
  mesh_.cells.shrink_to_fit();
  return std::move(mesh_);
}

Mesh outline_of(const Mesh& mesh) {
  Mesh outline;
  outline.comm = mesh.comm;
  outline.dim = mesh.dim;
  outline.boundaries = mesh.boundaries;
  outline.n_global_cells = mesh.n_global_cells;
  return outline;
}

} // namespace emapr
