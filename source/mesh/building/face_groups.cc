#include <emapr/mesh/building/face_groups.h>

#include <emapr/mesh/building/raw_tags.h>
#include <emapr/mesh/measures.h>

#include <limits>
#include <numeric>
#include <set>

namespace emapr {
namespace {

/// The faces of a file, as edges or triangles, with their tags.
class TaggedFaces {
public:
  struct Face {
    int tag;
    /// Whether the file's normal is that of the nodes in ascending order.
    bool is_ascending;
  };

  TaggedFaces(const std::vector<RawMesh::Element>& faces, std::size_t n_nodes) : has_face_(n_nodes) {
    for (const RawMesh::Element& face : faces) {
      const int n = face.n_corners();
      // A quadrilateral may have been cut either way.
      for (int first = 0; first < (n == 4 ? 4 : 1); ++first) {
        Key key{face.nodes[first], face.nodes[(first + 1) % n], n == 2 ? no_node : face.nodes[(first + 2) % n]};
        const bool is_even = ((key[0] > key[1]) != (key[0] > key[2])) == (key[1] > key[2]);
        std::sort(key.begin(), key.end());
        faces_.emplace(key, Face{face.tag, is_even});
        if (static_cast<std::size_t>(key[0]) < n_nodes)
          has_face_[key[0]] = true;
      }
    }
  }

  Face of(const Mesh& whole, const Side& side, const TagRanking& ranking) const {
    Key key{no_node, no_node, no_node};
    for (int i = 0; i < whole.dim; ++i)
      key[i] = static_cast<int>(whole.vertex_ids[whole.cells[side.cell].vertices[side.corner(i)]]);
    auto [first, last] = has_face_[key[0]] ? faces_.equal_range(key) : std::pair(faces_.end(), faces_.end());
    Face best = first == last ? Face{RawMesh::untagged, true} : first->second;
    for (; first != last; ++first)
      if (ranking.more_specific(best.tag, first->second.tag) != best.tag)
        best = first->second;
    return best;
  }

private:
  using Key = std::array<int, 3>;
  static constexpr int no_node = std::numeric_limits<int>::max();

  std::multimap<Key, Face> faces_;
  std::vector<bool> has_face_;
};

/// Keeps the wanted labels, by ascending id, and returns the new index of each, or −1.
std::vector<int> keep_labels(std::vector<BoundaryLabel>& labels, const std::function<bool(int)>& is_wanted) {
  const std::vector<BoundaryLabel> all = std::exchange(labels, {});
  std::vector<int> order(all.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return all[a].id < all[b].id; });
  std::vector<int> indices(all.size(), -1);
  for (const int group : order)
    if (is_wanted(group)) {
      indices[group] = static_cast<int>(labels.size());
      labels.push_back(all[group]);
    }
  return indices;
}

} // namespace

void mark_groups(const std::vector<RawMesh::Element>& faces, const std::map<int, std::string>& names,
                 const std::map<int, Mention>& mentions, const Neighbours& neighbours, Mesh& whole) {
  TagRanking ranking;
  for (const RawMesh::Element& face : faces)
    ranking.count(face.tag);
  const TaggedFaces tagged(faces, whole.vertex_ids.back() + 1);
  std::array<std::vector<std::pair<Side, TaggedFaces::Face>>, 2> found;
  neighbours.for_each_outer([&](const Side& side) { found[0].emplace_back(side, tagged.of(whole, side, ranking)); });
  for (const auto& [side, face] : found[0])
    ranking.raise_claim(face.tag, 1);
  for (const auto& [tag, mention] : mentions)
    ranking.raise_claim(tag, 2 * static_cast<int>(mention));
  neighbours.for_each_inner([&](const Side& side, const Side&) {
    if (const TaggedFaces::Face face = tagged.of(whole, side, ranking); face.tag != RawMesh::untagged)
      found[1].emplace_back(side, face);
  });

  // The output tells groups apart by their names. Tags with one name take the lowest that has an outer face.
  whole.boundaries = whole.surfaces = {};
  std::map<int, int> group_of_tag;
  std::map<std::string, int> group_of_name;
  for (const auto& of_kind : found) {
    std::set<int> tags;
    for (const auto& [side, face] : of_kind)
      tags.insert(face.tag);
    for (const int tag : tags) {
      const BoundaryLabel label = label_of_tag(names, tag);
      if (const auto known = group_of_name.find(label.name); known != group_of_name.end() && !label.name.empty())
        group_of_tag[tag] = known->second;
      else if (group_of_tag.count(tag) == 0)
        group_of_name[label.name] = group_of_tag[tag] = add_group(label, whole);
    }
  }

  for (const auto& [side, face] : found[0])
    whole.cells[side.cell].boundary[side.face] = group_of_tag.at(face.tag);
  for (const auto& [side, face] : found[1]) {
    const int sign =
        face.is_ascending == ascending_normal_points_out(whole, whole.cells[side.cell], side.face) ? 1 : -1;
    const Side other = neighbours.across(side);
    whole.cells[side.cell].surface[side.face] = sign * (group_of_tag.at(face.tag) + 1);
    whole.cells[other.cell].surface[other.face] = -whole.cells[side.cell].surface[side.face];
  }
}

int add_group(const BoundaryLabel& label, Mesh& whole) {
  EMAPR_ASSERT(whole.boundaries.size() == whole.surfaces.size());
  whole.boundaries.push_back(label);
  whole.surfaces.push_back(label);
  return static_cast<int>(whole.boundaries.size()) - 1;
}

std::vector<Side> ungrouped_sides(const Mesh& whole) {
  std::vector<Side> sides;
  for (int cell = 0; cell < static_cast<int>(whole.cells.size()); ++cell)
    for (int face = 0; face <= whole.dim; ++face)
      if (const int b = whole.cells[cell].boundary[face];
          b != Cell::inner_face && whole.boundaries[b].id == RawMesh::untagged)
        sides.push_back({cell, face});
  return sides;
}

GroupSizes::GroupSizes(const Mesh& whole) : on_boundary(whole.boundaries.size()), inside(whole.surfaces.size()) {
  for (const Cell& cell : whole.cells)
    for (int face = 0; face <= whole.dim; ++face)
      if (cell.boundary[face] != Cell::inner_face)
        ++on_boundary[cell.boundary[face]];
      else if (cell.surface[face] > 0)
        ++inside[cell.surface[face] - 1];
}

void settle_groups(Mesh& whole) {
  const GroupSizes sizes(whole);
  whole.left_out = whole.boundaries;
  keep_labels(whole.left_out, [&](int g) { return sizes.on_boundary[g] + sizes.inside[g] == 0; });
  const std::vector<int> boundaries = keep_labels(whole.boundaries, [&](int g) { return sizes.on_boundary[g] > 0; });
  const std::vector<int> surfaces =
      keep_labels(whole.surfaces, [&](int g) { return sizes.on_boundary[g] == 0 && sizes.inside[g] > 0; });
  for (Cell& cell : whole.cells)
    for (int face = 0; face <= whole.dim; ++face) {
      if (int& boundary = cell.boundary[face]; boundary != Cell::inner_face)
        boundary = boundaries[boundary];
      if (int& surface = cell.surface[face]; surface != 0)
        surface = (surface > 0 ? 1 : -1) * (surfaces[std::abs(surface) - 1] + 1);
    }
}

} // namespace emapr
