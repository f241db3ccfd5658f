#include "surface.h"

#include <set>
#include <tuple>

namespace emapr::mesher {
namespace {

/// Returns how many it dropped.
template <typename Predicate>
std::size_t drop_facets(Surface& surface, Predicate is_dropped) {
  std::vector<Facet> kept;
  for (const Facet& facet : surface.facets)
    if (!is_dropped(facet))
      kept.push_back(facet);
  kept.swap(surface.facets);
  return kept.size() - surface.facets.size();
}

void merge_equal_points(Surface& surface) {
  std::map<std::tuple<double, double, double>, int> numbers;
  std::vector<Vector> points;
  for (Facet& facet : surface.facets)
    for (int& vertex : facet.vertices) {
      const Vector& point = surface.points[vertex];
      const auto [entry, is_new] = numbers.try_emplace({point.x, point.y, point.z}, points.size());
      if (is_new)
        points.push_back(point);
      vertex = entry->second;
    }
  surface.points = points;
}

/// Merges the vertices that are within each other's reach.
void weld(Surface& surface, const std::vector<double>& reaches) {
  std::vector<std::pair<double, int>> sweep;
  for (std::size_t vertex = 0; vertex < reaches.size(); ++vertex)
    if (reaches[vertex] > 0)
      sweep.emplace_back(dot(surface.points[vertex], oblique), vertex);
  std::sort(sweep.begin(), sweep.end());
  DisjointSets merged(reaches.size());
  for (auto a = sweep.begin(); a != sweep.end(); ++a)
    for (auto b = a + 1; b != sweep.end() && b->first - a->first <= reaches[a->second]; ++b)
      if (surface.length({a->second, b->second}) <= std::min(reaches[a->second], reaches[b->second]))
        merged.join(a->second, b->second);
  for (Facet& facet : surface.facets)
    for (int& vertex : facet.vertices)
      vertex = merged.find(vertex);
}

/// A vertex on an open edge reaches a small part of the way to its neighbours there, so a true rim stays as it is.
std::vector<double> reaches_across_cracks(const Surface& surface, double limit) {
  std::vector<double> reaches(surface.points.size());
  for (const Hinge& hinge : surface.hinges())
    if (hinge.n_facets == 1)
      for (const int vertex : {hinge.edge.first, hinge.edge.second})
        reaches[vertex] = std::min(reaches[vertex] > 0 ? reaches[vertex] : limit,
                                   std::max(0.1 * surface.length(hinge.edge), limit / 30));
  return reaches;
}

/// Splits the open edges on which the end of an adjacent open edge lies. Returns whether there were any.
bool close_t_junctions(Surface& surface, double tolerance) {
  std::vector<Hinge> open;
  std::map<int, std::vector<int>> neighbors;
  for (const Hinge& hinge : surface.hinges())
    if (hinge.n_facets == 1) {
      open.push_back(hinge);
      neighbors[hinge.edge.first].push_back(hinge.edge.second);
      neighbors[hinge.edge.second].push_back(hinge.edge.first);
    }
  std::set<int> split;
  for (const Hinge& hinge : open)
    for (const auto& [a, b] : {hinge.edge, Edge{hinge.edge.second, hinge.edge.first}})
      for (const int c : neighbors[a]) {
        const Vector direction = unit(surface.points[b] - surface.points[a]),
                     way = surface.points[c] - surface.points[a];
        const double along = dot(way, direction);
        Facet facet = surface.facets[hinge.facets[0]];
        if (facet.has(c) || along <= 0 || along >= surface.length(hinge.edge) ||
            norm(cross(way, direction)) > tolerance || !split.insert(hinge.facets[0]).second)
          continue;
        std::array<int, 3>& first_half = surface.facets[hinge.facets[0]].vertices;
        std::replace(first_half.begin(), first_half.end(), b, c);
        std::replace(facet.vertices.begin(), facet.vertices.end(), a, c);
        surface.facets.push_back(facet);
      }
  return !split.empty();
}

std::size_t drop_degenerate_facets(Surface& surface, double tolerance) {
  return drop_facets(surface, [&](const Facet& facet) {
    const double longest =
        std::max({surface.length(facet.edge(0)), surface.length(facet.edge(1)), surface.length(facet.edge(2))});
    return 2 * surface.area(facet) <= tolerance * longest;
  });
}

std::size_t drop_repeated_facets(Surface& surface) {
  std::set<std::array<int, 3>> seen;
  return drop_facets(surface, [&](Facet facet) {
    std::sort(facet.vertices.begin(), facet.vertices.end());
    return !seen.insert(facet.vertices).second;
  });
}

/// Scans leave tiny open scraps beside the surface.
std::size_t drop_scraps(Surface& surface) {
  const std::vector<Hinge> hinges = surface.hinges();
  DisjointSets pieces(surface.points.size());
  for (const Hinge& hinge : hinges)
    pieces.join(hinge.edge.first, hinge.edge.second);
  std::vector<double> areas(surface.points.size());
  for (const Facet& facet : surface.facets)
    areas[pieces.find(facet.vertices[0])] += surface.area(facet);
  const double least_area = 1e-4 * surface.area();
  std::set<int> scraps;
  for (const Hinge& hinge : hinges)
    if (const int piece = pieces.find(hinge.edge.first); hinge.n_facets == 1 && areas[piece] < least_area)
      scraps.insert(piece);
  return drop_facets(surface, [&](const Facet& facet) { return scraps.count(pieces.find(facet.vertices[0])) > 0; });
}

} // namespace

void repair(Surface& surface, Remarks& remarks) {
  const double tolerance = 1e-6 * surface.box().diagonal();
  merge_equal_points(surface);
  weld(surface, std::vector(surface.points.size(), tolerance));
  std::size_t n_degenerate = drop_degenerate_facets(surface, tolerance / 2);
  std::size_t n_repeated = drop_repeated_facets(surface);
  weld(surface, reaches_across_cracks(surface, 1000 * tolerance));
  n_degenerate += drop_degenerate_facets(surface, tolerance / 2);
  n_repeated += drop_repeated_facets(surface);
  constexpr int most_rounds = 100;
  for (int round = 0; round < most_rounds && close_t_junctions(surface, 2 * tolerance); ++round) {
  }
  const std::size_t n_stray = drop_scraps(surface);
  if (surface.facets.empty())
    throw InputError("has only facets without area. Export it again.");
  for (const auto& [count, kind] :
       {std::pair{n_degenerate, "degenerate"}, {n_repeated, "repeated"}, {n_stray, "stray"}})
    if (count > 0)
      remarks.warnings.push_back("dropped " + counted(count, kind + std::string(" facet")) + ".");
  for (const Hinge& hinge : surface.hinges())
    if (hinge.n_facets > 2)
      throw InputError("is not a manifold: " + counted(hinge.n_facets, "facet") + " share the edge at " +
                       position(0.5 * (surface.points[hinge.edge.first] + surface.points[hinge.edge.second])) +
                       ". Remove inner walls, or unite its parts before you export it.");
}

} // namespace emapr::mesher
