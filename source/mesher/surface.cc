#include "surface.h"

#include <sstream>

namespace emapr::mesher {
namespace {

/// Orients the facets of each shell alike, and returns the first facet of each.
std::vector<int> number_shells(Surface& surface) {
  std::vector<std::vector<std::pair<int, Edge>>> neighbors(surface.facets.size());
  for (const Hinge& hinge : surface.hinges()) {
    if (hinge.n_facets != 2)
      throw InputError("does not close at " + position(surface.points[hinge.edge.first]) + ", where an edge has " +
                       counted(hinge.n_facets, "face") + ". Mend it there, or export it as a solid.");
    neighbors[hinge.facets[0]].emplace_back(hinge.facets[1], hinge.edge);
    neighbors[hinge.facets[1]].emplace_back(hinge.facets[0], hinge.edge);
  }
  for (Facet& facet : surface.facets)
    facet.shell = -1;
  std::vector<int> seeds;
  for (int seed = 0; seed < static_cast<int>(surface.facets.size()); ++seed) {
    if (surface.facets[seed].shell >= 0)
      continue;
    surface.facets[seed].shell = seeds.size();
    seeds.push_back(seed);
    for (std::vector<int> pending{seed}; !pending.empty();) {
      const int index = pending.back();
      pending.pop_back();
      for (const auto& [other, edge] : neighbors[index]) {
        Facet& next = surface.facets[other];
        const bool is_reversed =
            next.runs(edge.first, edge.second) == surface.facets[index].runs(edge.first, edge.second);
        if (is_reversed && next.shell >= 0)
          throw InputError("has a surface with only one side, at " + position(surface.points[edge.first]) +
                           ". Mend it in the program that made it.");
        if (is_reversed)
          std::swap(next.vertices[0], next.vertices[1]);
        if (next.shell < 0)
          pending.push_back(other);
        next.shell = surface.facets[index].shell;
      }
    }
  }
  return seeds;
}

double cone_volume(const Triangle& base, const Vector& apex) {
  return dot(area_vector(base), base[0] - apex) / 3;
}

/// For each shell, those that enclose it: a ray from it crosses them an odd number of times.
std::vector<std::vector<int>> enclosing_shells(const Surface& surface, const std::vector<int>& seeds) {
  std::vector<std::vector<int>> enclosing(seeds.size());
  if (seeds.size() == 1)
    return enclosing;
  const FacetTree tree = surface.tree();
  const Vector way = 2 * surface.box().diagonal() * oblique;
  for (int shell = 0; shell < static_cast<int>(seeds.size()); ++shell) {
    const Vector start = centroid(surface.triangle(surface.facets[seeds[shell]]));
    std::map<int, int> n_crossings;
    tree.for_each_crossing(start, start + way, [&](int facet, double) { ++n_crossings[surface.facets[facet].shell]; });
    for (const auto& [other, count] : n_crossings)
      if (other != shell && count % 2 == 1)
        enclosing[shell].push_back(other);
  }
  return enclosing;
}

} // namespace

int Surface::group_named(const std::string& name) {
  if (std::find(names.begin(), names.end(), name) == names.end())
    names.push_back(name);
  return std::find(names.begin(), names.end(), name) - names.begin();
}

double Surface::area() const {
  double sum = 0;
  for (const Facet& facet : facets)
    sum += area(facet);
  return sum;
}

double Surface::volume() const {
  double sum = 0;
  for (const Facet& facet : facets)
    sum += cone_volume(triangle(facet), points[0]);
  return sum;
}

Box Surface::box() const {
  Box result;
  for (const Facet& facet : facets)
    for (const int vertex : facet.vertices)
      result.include(points[vertex]);
  return result;
}

FacetTree Surface::tree() const {
  std::vector<Triangle> triangles;
  triangles.reserve(facets.size());
  for (const Facet& facet : facets)
    triangles.push_back(triangle(facet));
  return FacetTree(std::move(triangles));
}

std::vector<Hinge> Surface::hinges() const {
  std::vector<std::pair<Edge, int>> sides;
  for (std::size_t facet = 0; facet < facets.size(); ++facet)
    for (int i = 0; i < 3; ++i)
      sides.emplace_back(facets[facet].edge(i), facet);
  std::sort(sides.begin(), sides.end());
  std::vector<Hinge> result;
  for (const auto& [edge, facet] : sides) {
    if (result.empty() || result.back().edge != edge)
      result.push_back({edge, 0, {facet, facet}});
    result.back().facets[1] = facet;
    ++result.back().n_facets;
  }
  return result;
}

std::string position(const Vector& point) {
  std::ostringstream text;
  text << '(' << point.x << ", " << point.y << ", " << point.z << ')';
  return text.str();
}

bool is_flat(const std::vector<Vector>& points) {
  const auto farthest = [&](const auto& distance) {
    return *std::max_element(points.begin(), points.end(), [&](const Vector& a, const Vector& b) {
      return distance(a - points[0]) < distance(b - points[0]);
    }) - points[0];
  };
  const Vector first = farthest([](const Vector& way) { return norm(way); });
  const Vector normal = unit(cross(first, farthest([&](const Vector& way) { return norm(cross(first, way)); })));
  return std::abs(dot(normal, farthest([&](const Vector& way) { return std::abs(dot(normal, way)); }))) <=
         1e-7 * norm(first);
}

Bodies orient(Surface& surface) {
  const std::vector<int> seeds = number_shells(surface);
  const auto start = [&](int shell) { return surface.points[surface.facets[seeds[shell]].vertices[0]]; };
  std::vector<double> volumes(seeds.size()), areas(seeds.size());
  for (const Facet& facet : surface.facets) {
    volumes[facet.shell] += cone_volume(surface.triangle(facet), start(facet.shell));
    areas[facet.shell] += surface.area(facet);
  }
  const std::vector<std::vector<int>> enclosing = enclosing_shells(surface, seeds);
  const auto is_hole = [&](int shell) { return enclosing[shell].size() % 2 == 1; };
  for (Facet& facet : surface.facets)
    if ((volumes[facet.shell] < 0) != is_hole(facet.shell))
      std::swap(facet.vertices[0], facet.vertices[1]);

  Bodies bodies;
  for (int shell = 0; shell < static_cast<int>(seeds.size()); ++shell) {
    if (std::abs(volumes[shell]) < 1e-6 * std::pow(areas[shell], 1.5))
      throw InputError("has a sheet that encloses no volume, at " + position(start(shell)) +
                       ". Export the whole surface of the fluid, and nothing else.");
    if (is_hole(shell))
      continue;
    bodies.push_back({shell});
    for (int hole = 0; hole < static_cast<int>(seeds.size()); ++hole)
      if (enclosing[hole].size() == enclosing[shell].size() + 1 &&
          std::binary_search(enclosing[hole].begin(), enclosing[hole].end(), shell))
        bodies.back().push_back(hole);
  }
  return bodies;
}

std::vector<Vector> self_intersections(const Surface& surface) {
  const FacetTree tree = surface.tree();
  std::vector<Vector> points;
  for (const Hinge& hinge : surface.hinges()) {
    const Vector &from = surface.points[hinge.edge.first], &to = surface.points[hinge.edge.second];
    tree.for_each_crossing(from, to, [&](int facet, double along) {
      if (!surface.facets[facet].has(hinge.edge.first) && !surface.facets[facet].has(hinge.edge.second))
        points.push_back(from + along * (to - from));
    });
  }
  return points;
}

} // namespace emapr::mesher
