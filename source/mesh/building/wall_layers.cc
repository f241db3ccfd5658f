#include <emapr/mesh/building/wall_layers.h>

#include <emapr/mesh/building/cell_parts.h>
#include <emapr/mesh/topology/periodic_links.h>

#include <map>
#include <set>

namespace emapr {
namespace {

bool is_wall_face(const Cell& cell, int face, const std::vector<bool>& is_wall) {
  return cell.boundary[face] != Cell::inner_face && !cell.is_solid() && is_wall[cell.boundary[face]];
}

std::vector<bool> wall_vertices(const Mesh& whole, const std::vector<bool>& is_wall, const PeriodicLinks& links) {
  std::vector<bool> on_wall(whole.vertices.size());
  for (const Cell& cell : whole.cells)
    for (int face = 0; face <= whole.dim; ++face)
      for (int c = 0; c <= whole.dim && is_wall_face(cell, face, is_wall); ++c)
        if (c != face)
          on_wall[cell.vertices[c]] = true;
  for (bool has_changed = true; std::exchange(has_changed, false);)
    for (const auto& link : links.vertices)
      if (on_wall[link.leader] != on_wall[link.follower])
        on_wall[link.leader] = on_wall[link.follower] = has_changed = true;
  return on_wall;
}

/// The edges, faces and cells that join the walls' vertices through the fluid, as in a corner. They would count as
/// wall.
std::vector<Simplex> bridges(const Mesh& whole, const std::vector<bool>& is_wall, const PeriodicLinks& links) {
  const std::vector<bool> on_wall = wall_vertices(whole, is_wall, links);
  const auto touches = [&](int vertex) { return on_wall[vertex]; };
  std::set<Simplex> spanning, of_walls;
  for (const Cell& cell : whole.cells) {
    const auto n_touching = std::count_if(cell.vertices.begin(), cell.vertices.begin() + whole.dim + 1, touches);
    for (int size = 2; size <= n_touching; ++size)
      for_each_simplex(cell, whole.dim, size, [&](const Simplex& simplex, unsigned corners) {
        if (std::all_of(simplex.begin(), simplex.end(), touches))
          spanning.insert(simplex);
        for (int face = 0; face <= whole.dim; ++face)
          if (is_wall_face(cell, face, is_wall) && (corners >> face & 1U) == 0)
            of_walls.insert(simplex);
      });
  }
  for (const auto& [leader, follower, rotation] : links.edges)
    if (const Simplex a{leader.first, leader.second}, b{follower.first, follower.second};
        of_walls.count(a) + of_walls.count(b) > 0)
      of_walls.insert({a, b});

  // Splitting an edge or a face also splits all that holds it.
  const auto is_least = [&](const Simplex& simplex) {
    for (std::size_t i = 0; simplex.size() > 2 && i < simplex.size(); ++i) {
      Simplex part = simplex;
      part.erase(part.begin() + static_cast<std::ptrdiff_t>(i));
      if (of_walls.count(part) == 0)
        return false;
    }
    return of_walls.count(simplex) == 0;
  };
  std::vector<Simplex> least;
  std::copy_if(spanning.begin(), spanning.end(), std::back_inserter(least), is_least);
  return least;
}

/// A cell's points lie on a grid: its corners at the wall, times its other corners, times the levels between. Each
/// monotone walk across a slice of that grid is one simplex, and the walks keep angles away from 180°.
class LayerCutter {
public:
  LayerCutter(const Mesh& whole, std::vector<bool> on_wall, std::vector<int> ranks, int n_layers)
      : whole_(whole), on_wall_(std::move(on_wall)), ranks_(std::move(ranks)), last_level_(n_layers + 1) {}

  void cut(const Cell& cell, const PackedCell& parent, MeshBuilder& builder) {
    enum Step { along_wall, along_rest, outward };
    std::array<std::vector<int>, 2> corners;
    for (int c = 0; c <= whole_.dim; ++c)
      corners[on_wall_[cell.vertices[c]] ? along_wall : along_rest].push_back(c);
    EMAPR_ASSERT(!corners[along_rest].empty());
    if (corners[along_wall].empty())
      return builder.add(parent);
    std::vector<int> walk;
    for (const Step step : {along_wall, along_rest}) {
      std::sort(corners[step].begin(), corners[step].end(),
                [&](int a, int b) { return ranks_[cell.vertices[a]] < ranks_[cell.vertices[b]]; });
      walk.insert(walk.end(), corners[step].size() - 1, step);
    }
    walk.push_back(outward);

    for (int level = 0; level < last_level_; ++level)
      do {
        std::array<int, 3> at{0, 0, level};
        std::array<PartVertex, 4> vertices;
        // At the first and last levels, a step may not move.
        bool is_flat = false;
        for (int c = 0; c <= whole_.dim; ++c) {
          vertices[c] =
              point(parent, corners[along_wall][at[along_wall]], corners[along_rest][at[along_rest]], at[outward]);
          is_flat = is_flat || (c > 0 && vertices[c].id == vertices[c - 1].id);
          if (c < whole_.dim)
            ++at[walk[c]];
        }
        if (!is_flat)
          builder.add(part_of(parent, vertices, whole_.dim));
      } while (std::next_permutation(walk.begin(), walk.end()));
  }

private:
  PartVertex point(const PackedCell& parent, int near, int far, int level) {
    if (level == 0 || level == last_level_)
      return own_corner(parent, level == 0 ? near : far);
    const std::pair edge(parent.corners[near].vertex_id, parent.corners[far].vertex_id);
    const std::int64_t number = edges_.try_emplace(edge, edges_.size()).first->second;
    PartVertex vertex{static_cast<std::int64_t>(whole_.vertices.size()) + number * last_level_ + level};
    vertex.weights[far] = std::ldexp(1, level - last_level_);
    vertex.weights[near] = 1 - vertex.weights[far];
    return vertex;
  }

  const Mesh& whole_;
  std::vector<bool> on_wall_;
  std::vector<int> ranks_;
  int last_level_;
  std::map<std::pair<std::int64_t, std::int64_t>, std::int64_t> edges_;
};

} // namespace

Mesh add_wall_layers(Mesh whole, const std::vector<bool>& is_wall, int n_layers,
                     const std::vector<PeriodicPair>& pairs) {
  EMAPR_ASSERT(whole.has_indices_as_ids() && is_wall.size() == whole.boundaries.size());
  PeriodicLinks links = periodic_links(pairs, whole);
  if (std::vector<Simplex> spanning = bridges(whole, is_wall, links); !spanning.empty()) {
    sort_by_ranks(spanning, vertex_ranks(whole.vertices, links.vertices));
    whole = split_at_centres(whole, spanning);
    links = periodic_links(pairs, whole);
  }
  LayerCutter cutter(whole, wall_vertices(whole, is_wall, links), vertex_ranks(whole.vertices, links.vertices),
                     n_layers);
  return replace_cells(whole, [&](int index, const PackedCell& cell, MeshBuilder& builder) {
    cutter.cut(whole.cells[index], cell, builder);
  });
}

// A slice has as many simplices as there are walks.
double count_layered_cells(const Mesh& whole, const std::vector<bool>& is_wall, int n_layers) {
  const std::vector<bool> on_wall = wall_vertices(whole, is_wall, {});
  auto count = static_cast<double>(whole.cells.size());
  for (const Cell& cell : whole.cells)
    if (const auto n_near = std::count_if(cell.vertices.begin(), cell.vertices.begin() + whole.dim + 1,
                                          [&](int vertex) { return on_wall[vertex]; });
        n_near > 0)
      count += n_layers * (whole.dim == 3 && n_near == 2 ? 6 : whole.dim);
  return count;
}

} // namespace emapr
