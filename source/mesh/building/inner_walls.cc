#include <emapr/mesh/building/inner_walls.h>

#include <emapr/mesh/building/cell_parts.h>
#include <emapr/mesh/building/face_groups.h>

#include <set>

namespace emapr {
namespace {

/// The blocks of cells between the inner faces of some groups, and which blocks those faces join.
class BlockGraph {
public:
  BlockGraph(const Mesh& whole, const Neighbours& neighbours, const std::vector<bool>& is_cut)
      : joints_(is_cut.size()) {
    const auto group = [&](const Side& side) { return std::abs(whole.cells[side.cell].surface[side.face]) - 1; };
    DisjointSets cells(whole.cells.size());
    neighbours.for_each_inner([&](const Side& a, const Side& b) {
      if (group(a) < 0 || !is_cut[group(a)])
        cells.join(a.cell, b.cell);
    });
    std::vector<int> blocks;
    n_blocks_ = cells.number(blocks);
    neighbours.for_each_inner([&](const Side& a, const Side& b) {
      if (blocks[a.cell] != blocks[b.cell])
        joints_[group(a)].emplace(blocks[a.cell], blocks[b.cell]);
    });
  }

  /// Closes the group's faces, unless that parts two blocks. Returns whether it did.
  bool try_to_close(int group) {
    const std::set<std::pair<int, int>> own = std::exchange(joints_[group], {});
    DisjointSets blocks(own.empty() ? 0 : n_blocks_);
    for (std::size_t g = 0; !own.empty() && g < joints_.size(); ++g)
      for (const auto& [a, b] : joints_[g])
        blocks.join(a, b);
    if (std::all_of(own.begin(), own.end(),
                    [&](const auto& joint) { return blocks.root(joint.first) == blocks.root(joint.second); }))
      return true;
    joints_[group] = own;
    return false;
  }

  void close(int group) { joints_[group].clear(); }

private:
  int n_blocks_ = 0;
  std::vector<std::set<std::pair<int, int>>> joints_;
};

/// Whether the cells on the two sides of a face must not share its nodes.
bool parts_nodes(const Cell& cell, int face) {
  return cell.boundary[face] != Cell::inner_face && !cell.is_interface[face];
}

/// For each corner, as 4 · cell + corner, its vertex or a new copy of that.
std::vector<int> fan_vertices(const Mesh& whole, const Neighbours& neighbours) {
  DisjointSets fans(4 * whole.cells.size());
  neighbours.for_each_inner([&](const Side& a, const Side& b) {
    for (int i = 0; i < whole.dim && !parts_nodes(whole.cells[a.cell], a.face); ++i)
      fans.join(4 * a.cell + a.corner(i), 4 * b.cell + b.corner(i));
  });
  std::vector<int> vertices(4 * whole.cells.size(), -1);
  std::vector<bool> is_taken(whole.vertices.size());
  auto next = static_cast<int>(whole.vertices.size());
  for (int cell = 0; cell < static_cast<int>(whole.cells.size()); ++cell)
    for (int c = 0; c <= whole.dim; ++c) {
      const int own = whole.cells[cell].vertices[c];
      int& of_fan = vertices[fans.root(4 * cell + c)];
      if (of_fan < 0)
        of_fan = is_taken[own] ? next++ : own;
      is_taken[own] = true;
      vertices[4 * cell + c] = of_fan;
    }
  return vertices;
}

/// For each edge, the sides of boundary faces that have it. None in 2D.
std::map<Simplex, int> count_sides_at_edges(const Mesh& whole) {
  std::map<Simplex, int> n_sides;
  for (const Cell& cell : whole.cells)
    for (int face = 0; whole.dim == 3 && face <= whole.dim; ++face)
      if (parts_nodes(cell, face))
        for_each_simplex(cell, whole.dim, 2, [&](const Simplex& edge, unsigned corners) {
          n_sides[edge] += (corners >> face & 1U) == 0 ? 1 : 0;
        });
  return n_sides;
}

/// The faces and edges of inner walls that have all their vertices on a free rim, but are not part of that rim.
std::vector<Simplex> glued_simplices(const Mesh& whole, const Neighbours& neighbours,
                                     const std::vector<PeriodicLink<Edge>>& links) {
  const int dim = whole.dim;
  const std::vector<int> copies = fan_vertices(whole, neighbours);
  // An edge of a free rim has just the two sides of one face.
  std::map<Simplex, int> n_sides = count_sides_at_edges(whole);

  std::set<Simplex> glued;
  neighbours.for_each_inner([&](const Side& a, const Side& b) {
    const Cell& cell = whole.cells[a.cell];
    if (!parts_nodes(cell, a.face))
      return;
    Simplex shared;
    for (int i = 0; i < dim; ++i)
      if (copies[4 * a.cell + a.corner(i)] == copies[4 * b.cell + b.corner(i)])
        shared.push_back(cell.vertices[a.corner(i)]);
    bool has_glued_edge = false;
    for (std::size_t j = 0; dim == 3 && j < shared.size(); ++j)
      for (std::size_t i = 0; i < j; ++i)
        if (const Simplex edge{shared[i], shared[j]}; n_sides[edge] > 2) {
          glued.insert(edge);
          has_glued_edge = true;
        }
    if (!has_glued_edge && static_cast<int>(shared.size()) == dim)
      glued.insert(shared);
  });
  for (std::size_t before = 0; std::exchange(before, glued.size()) < glued.size();)
    for (const auto& [a, b, rotation] : links)
      if (glued.count({a.first, a.second}) + glued.count({b.first, b.second}) > 0)
        glued.insert({Simplex{a.first, a.second}, Simplex{b.first, b.second}});
  return {glued.begin(), glued.end()};
}

} // namespace

InnerGroups::InnerGroups(const Mesh& whole, const Neighbours& neighbours, const std::vector<Mention>& mentions) {
  EMAPR_ASSERT(mentions.size() == whole.surfaces.size());
  const GroupSizes sizes(whole);
  std::vector<int> mixed;
  std::vector<bool> is_cut(mentions.size());
  for (int g = 0; g < static_cast<int>(mentions.size()); ++g) {
    if (sizes.inside[g] == 0 || mentions[g] == Mention::periodic)
      continue;
    is_cut[g] = sizes.on_boundary[g] > 0 || mentions[g] == Mention::titled;
    (sizes.on_boundary[g] > 0 ? mixed : is_cut[g] ? walls : unnamed).push_back(g);
  }
  if (mixed.empty())
    return;
  BlockGraph graph(whole, neighbours, is_cut);
  for (const int group : walls)
    graph.close(group);
  for (const int group : mixed)
    (graph.try_to_close(group) ? walls : cutting).push_back(group);
}

void mark_inner_walls(const std::vector<int>& groups, Mesh& whole) {
  const std::set<int> walls(groups.begin(), groups.end());
  for (Cell& cell : whole.cells)
    for (int face = 0; face <= whole.dim; ++face)
      if (cell.surface[face] != 0 && walls.count(std::abs(cell.surface[face]) - 1) > 0)
        cell.boundary[face] = std::abs(std::exchange(cell.surface[face], 0)) - 1;
}

Mesh separate_sides(const Mesh& whole, const std::vector<PeriodicLink<Edge>>& links, const std::vector<int>& ranks) {
  const auto with_copies = [](const Mesh& mesh, const Neighbours& neighbours) {
    const std::vector<int> copies = fan_vertices(mesh, neighbours);
    return replace_cells(mesh, [&](int index, PackedCell cell, MeshBuilder& builder) {
      for (int c = 0; c <= mesh.dim; ++c)
        cell.corners[c].vertex_id = copies[4 * index + c];
      builder.add(cell);
    });
  };
  const Neighbours neighbours(whole);
  std::vector<Simplex> glued = glued_simplices(whole, neighbours, links);
  if (glued.empty())
    return with_copies(whole, neighbours);
  sort_by_ranks(glued, ranks);
  const Mesh split = split_at_centres(whole, glued);
  return with_copies(split, Neighbours(split));
}

} // namespace emapr
