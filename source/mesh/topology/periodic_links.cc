#include <emapr/mesh/topology/periodic_links.h>

#include <emapr/mesh/geometry/near_points.h>
#include <emapr/mesh/measures.h>
#include <emapr/mesh/topology/periodic.h>

#include <limits>
#include <numeric>
#include <set>

namespace emapr {
namespace {

template <typename Item>
void drop_repeated_links(std::vector<PeriodicLink<Item>>& links) {
  const auto key = [](const PeriodicLink<Item>& link) { return std::pair(link.leader, link.follower); };
  std::sort(links.begin(), links.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  links.erase(std::unique(links.begin(), links.end(), [&](const auto& a, const auto& b) { return key(a) == key(b); }),
              links.end());
}

struct SideVertices {
  SideVertices(const Mesh& whole, int boundary) {
    for (const Cell& cell : whole.cells)
      for (int face = 0; face <= whole.dim; ++face) {
        if (cell.boundary[face] != boundary)
          continue;
        moments.area += outward_area(whole, cell, face);
        for (int c = 1; c <= whole.dim; ++c) {
          const int corner = (face + c) % (whole.dim + 1);
          const int next = (face + c % whole.dim + 1) % (whole.dim + 1);
          indices.insert(cell.vertices[corner]);
          shortest_edge = std::min(shortest_edge, norm(whole.vertex(cell, corner) - whole.vertex(cell, next)));
        }
      }
    for (const int vertex : indices)
      moments.centre += 1 / static_cast<double>(indices.size()) * whole.vertices[vertex];
  }

  std::set<int> indices;
  SideMoments moments;
  double shortest_edge = std::numeric_limits<double>::infinity();
};

} // namespace

PeriodicLinks periodic_links(const std::vector<PeriodicPair>& pairs, Mesh& whole) {
  EMAPR_ASSERT(whole.is_whole());
  join_periodic_sides(pairs, whole);
  const std::vector<PeriodicSide> sides = std::exchange(whole.periodic_sides, {});
  PeriodicLinks links;
  for (const PeriodicFace& face : std::exchange(whole.periodic_faces, {})) {
    const Cell& cell = whole.cells[face.cell];
    const PeriodicSide& side = sides[cell.boundary[face.face]];
    if (side.sign < 0)
      continue;
    const Rotation& rotation = side.motion.rotation;
    const auto image = [&](int corner) { return whole.cells[face.other_cell].vertices[face.other_corner[corner]]; };
    links.cells.push_back({face.cell, face.other_cell, rotation});
    for (int b = 0; b <= whole.dim; ++b) {
      if (b == face.face)
        continue;
      links.vertices.push_back({cell.vertices[b], image(b), rotation});
      for (int a = 0; a < b; ++a)
        if (a != face.face)
          links.edges.push_back({{cell.vertices[a], cell.vertices[b]},
                                 {std::min(image(a), image(b)), std::max(image(a), image(b))},
                                 rotation});
    }
  }
  drop_repeated_links(links.vertices);
  drop_repeated_links(links.edges);
  return links;
}

std::vector<PeriodicLink<int>> turned_vertices(const std::vector<PeriodicPair>& pairs, const Mesh& whole) {
  std::vector<PeriodicLink<int>> links;
  for (const PeriodicPair& pair : pairs) {
    const SideVertices leader(whole, pair.leader), follower(whole, pair.follower);
    const std::optional<RigidMotion> motion = turn_between(leader.moments, follower.moments, whole.dim);
    if (!motion)
      continue;
    std::vector<int> vertices(leader.indices.begin(), leader.indices.end());
    vertices.insert(vertices.end(), follower.indices.begin(), follower.indices.end());
    const auto leads = [&](std::size_t i) { return i < leader.indices.size(); };
    std::vector<Point> points;
    for (std::size_t i = 0; i < vertices.size(); ++i)
      points.push_back(leads(i) ? (*motion)(whole.vertices[vertices[i]]) : whole.vertices[vertices[i]]);
    const auto id = [&](int i) { return static_cast<int>(whole.vertex_ids[vertices[i]]); };
    for_each_near_pair(
        points, [&](int) { return 0.1 * leader.shortest_edge; },
        [&](int a, int b) {
          if (leads(a) != leads(b))
            links.push_back({id(std::min(a, b)), id(std::max(a, b)), motion->rotation});
        });
  }
  return links;
}

std::vector<int> vertex_ranks(const std::vector<Point>& points, const std::vector<PeriodicLink<int>>& links) {
  std::vector<double> least(points.size());
  // A node that no cell uses may be anything.
  std::transform(points.begin(), points.end(), least.begin(),
                 [](const Point& x) { return std::isfinite(norm(x)) ? skew_coordinate(x) : 0; });
  for (bool has_changed = true; std::exchange(has_changed, false);)
    for (const auto& [leader, follower, rotation] : links)
      if (!rotation.is_identity() && least[leader] != least[follower]) {
        least[leader] = least[follower] = std::min(least[leader], least[follower]);
        has_changed = true;
      }
  std::vector<int> order(points.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) { return least[a] < least[b]; });
  std::vector<int> ranks(points.size());
  for (std::size_t place = 0; place < order.size(); ++place)
    ranks[order[place]] = static_cast<int>(place);
  return ranks;
}

} // namespace emapr
