// The middle of an edge ab moves outward by (b − a)·(n_b − n_a)/8, which is where a circle with those normals has it.

#include <emapr/mesh/geometry/round_walls.h>

#include <emapr/base/assert.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/measures.h>

#include <algorithm>
#include <map>
#include <numeric>
#include <set>

namespace emapr {
namespace {

struct WallFace {
  std::vector<int> vertices;
  BoundaryType type;
  Point normal;
  /// Of the smooth wall, at each of its vertices.
  std::map<int, Point> vertex_normals;
};

std::vector<WallFace> wall_faces(const std::vector<BoundaryCondition>& conditions, const Mesh& mesh) {
  std::vector<WallFace> faces;
  for (const Cell& cell : mesh.cells)
    for (int face = 0; face <= mesh.dim; ++face) {
      if (cell.boundary[face] == Cell::inner_face || cell.is_solid())
        continue;
      std::vector<int> vertices(cell.vertices.begin(), cell.vertices.begin() + mesh.dim + 1);
      vertices.erase(vertices.begin() + face);
      const Point area = outward_area(mesh, cell, face);
      faces.push_back({vertices, conditions[cell.boundary[face]].type, 1 / norm(area) * area, {}});
    }
  return faces;
}

// 1/length in 2D, and Max's weight in 3D. They give the exact normal where the vertices lie on a circle or a sphere.
double normal_weight(const Mesh& mesh, const WallFace& face, int vertex) {
  std::vector<Point> edges;
  for (const int other : face.vertices)
    if (const Point edge = mesh.vertices[other] - mesh.vertices[vertex]; other != vertex)
      edges.push_back(1 / dot(edge, edge) * edge);
  return norm(mesh.dim == 2 ? edges[0] : cross(edges[0], edges[1]));
}

/// The normal of a wall's face at a vertex, with its weight there.
struct WeightedNormal {
  Point normal;
  double weight;
};
using NormalRings = std::map<int, std::vector<WeightedNormal>>;
using LinksByVertex = std::multimap<int, PeriodicLink<int>>;

/// Appends the normals at a vertex, and those at its periodic images that are not yet seen, as they lie there.
void gather_ring(int vertex, const NormalRings& rings, const LinksByVertex& links, std::set<int>& seen,
                 std::vector<WeightedNormal>& ring) {
  if (!seen.insert(vertex).second || rings.count(vertex) == 0)
    return;
  ring.insert(ring.end(), rings.at(vertex).begin(), rings.at(vertex).end());
  for (auto [next, last] = links.equal_range(vertex); next != last; ++next) {
    const PeriodicLink<int>& link = next->second;
    const std::size_t first = ring.size();
    gather_ring(link.leader == vertex ? link.follower : link.leader, rings, links, seen, ring);
    for (std::size_t i = first; i < ring.size(); ++i)
      ring[i].normal = link.leader == vertex ? link.rotation.back(ring[i].normal) : link.rotation(ring[i].normal);
  }
}

/// Where a smooth wall meets the axis of turned sides, its normal is that axis.
Point aligned_with_axis(const Point& normal, int vertex, const LinksByVertex& links) {
  for (auto [next, last] = links.equal_range(vertex); next != last; ++next)
    if (const PeriodicLink<int>& link = next->second; link.leader == link.follower)
      if (const Point along = dot(normal, link.rotation.axis()) * link.rotation.axis();
          norm(along) > std::cos(corner_angle / 2) * norm(normal))
        return along;
  return normal;
}

void find_vertex_normals(const Mesh& mesh, const std::vector<PeriodicLink<int>>& periodic,
                         std::vector<WallFace>& faces) {
  std::map<int, std::vector<WallFace*>> around;
  NormalRings rings;
  for (WallFace& face : faces)
    for (const int vertex : face.vertices)
      if (fixed_by(face.type) == Fixes::normal) {
        around[vertex].push_back(&face);
        rings[vertex].push_back({face.normal, normal_weight(mesh, face, vertex)});
      }
  LinksByVertex links;
  for (const PeriodicLink<int>& link : periodic)
    links.insert({{link.leader, link}, {link.follower, link}});

  for (const auto& [vertex, own] : around) {
    std::set<int> seen;
    std::vector<WeightedNormal> ring;
    gather_ring(vertex, rings, links, seen, ring);
    std::vector<Point> normals(ring.size());
    std::transform(ring.begin(), ring.end(), normals.begin(), std::mem_fn(&WeightedNormal::normal));
    const std::vector<std::size_t> groups = smooth_groups(normals);
    std::vector<Point> sums(ring.size());
    for (std::size_t i = 0; i < ring.size(); ++i)
      sums[groups[i]] += ring[i].weight * normals[i];
    for (std::size_t i = 0; i < own.size(); ++i) {
      const Point normal = aligned_with_axis(sums[groups[i]], vertex, links);
      own[i]->vertex_normals[vertex] = 1 / norm(normal) * normal;
    }
  }
}

/// How far an edge must move along a normal to lie on one face's smooth wall.
struct NormalOffset {
  Point normal;
  double distance;
};

NormalOffset normal_offset(const Mesh& mesh, const WallFace& face, const Edge& edge) {
  if (fixed_by(face.type) != Fixes::normal)
    return {face.normal, 0};
  const Point& a = face.vertex_normals.at(edge.first);
  const Point& b = face.vertex_normals.at(edge.second);
  return {1 / norm(a + b) * (a + b), dot(mesh.vertices[edge.second] - mesh.vertices[edge.first], b - a) / 8};
}

// An edge along a corner moves so that it stays on both walls.
Point bend_from(const std::vector<NormalOffset>& offsets) {
  const NormalOffset& a = offsets.front();
  const NormalOffset& b = offsets.back();

  const double cosine = dot(a.normal, b.normal);
  if (std::abs(cosine) > std::cos(corner_angle))
    return 0.5 * (a.distance * a.normal + b.distance * b.normal);
  return 1 / (1 - cosine * cosine) *
         ((a.distance - cosine * b.distance) * a.normal + (b.distance - cosine * a.distance) * b.normal);
}

std::map<Edge, Point> wall_bends(const Mesh& mesh, const std::vector<WallFace>& faces) {
  std::map<Edge, std::vector<NormalOffset>> offsets;
  for (const WallFace& face : faces)
    for (int j = 0; j < mesh.dim; ++j)
      for (int i = 0; i < j; ++i)
        offsets[{face.vertices[i], face.vertices[j]}].push_back(
            normal_offset(mesh, face, {face.vertices[i], face.vertices[j]}));
  std::map<Edge, Point> bends;
  // Less than this comes from the digits that a file of a flat wall leaves out.
  for (const auto& [edge, of_edge] : offsets)
    if (const Point bend = bend_from(of_edge);
        norm(bend) > 1e-5 * norm(mesh.vertices[edge.second] - mesh.vertices[edge.first]))
      bends[edge] = bend;
  return bends;
}

// Joined edges take the mean of their bends, or stay straight if one does.
void match_periodic_bends(const PeriodicLinks& links, std::map<Edge, Point>& bends) {
  for (const auto& [a, b, rotation] : links.edges)
    if (bends.count(a) > 0 && bends.count(b) > 0) {
      bends[a] = 0.5 * (bends[a] + rotation.back(bends[b]));
      bends[b] = rotation(bends[a]);
    } else {
      bends.erase(a);
      bends.erase(b);
    }
}

/// Returns false, and straightens its edges, if the cell would fold.
bool try_to_bend(Mesh& mesh, Cell& cell, std::map<Edge, Point>& by_edge) {
  Bends bends;
  std::vector<Edge> bent;
  for (int b = 0; b <= mesh.dim; ++b)
    for (int a = 0; a < b; ++a)
      if (const auto found = by_edge.find({cell.vertices[a], cell.vertices[b]}); found != by_edge.end()) {
        bends[edge_index(a, b)] = found->second;
        bent.push_back(found->first);
      }
  set_bends(mesh, cell, bends);
  if (bent.empty() || !shape_of(mesh, cell).is_tangled())
    return true;
  for (const Edge& edge : bent)
    by_edge.erase(edge);
  return false;
}

} // namespace

std::vector<std::size_t> smooth_groups(const std::vector<Point>& normals) {
  std::vector<std::size_t> groups(normals.size());
  std::iota(groups.begin(), groups.end(), 0);
  for (std::size_t j = 0; j < normals.size(); ++j)
    for (std::size_t i = 0; i < j; ++i)
      if (angle_between(normals[i], normals[j]) <= corner_angle * (1 + 1e-9))
        std::replace(groups.begin(), groups.end(), std::size_t{std::max(groups[i], groups[j])},
                     std::size_t{std::min(groups[i], groups[j])});
  return groups;
}

void round_slip_walls(const std::vector<BoundaryCondition>& conditions, const PeriodicLinks& links, Mesh& whole) {
  EMAPR_ASSERT(conditions.size() == whole.boundaries.size());
  EMAPR_ASSERT(whole.is_whole() && whole.bends.empty());
  std::vector<WallFace> faces = wall_faces(conditions, whole);
  find_vertex_normals(whole, whole.rules == MeshRules::first ? std::vector<PeriodicLink<int>>() : links.vertices,
                      faces);
  std::map<Edge, Point> bends = wall_bends(whole, faces);
  for (bool holds = bends.empty(); !holds;) {
    holds = true;
    match_periodic_bends(links, bends);
    for (Cell& cell : whole.cells)
      holds = try_to_bend(whole, cell, bends) && holds;
  }
}

} // namespace emapr
