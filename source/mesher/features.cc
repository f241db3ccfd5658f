#include "surface.h"

namespace emapr::mesher {
namespace {

bool is_sharp(const Surface& surface, const Hinge& hinge) {
  return angle(surface.normal(hinge.facets[0]), surface.normal(hinge.facets[1])) > sharp_angle;
}

void number_patches(Surface& surface, const std::vector<Hinge>& hinges) {
  std::vector<Facet>& facets = surface.facets;
  DisjointSets patches(facets.size());
  std::vector<Hinge> borders;
  for (const Hinge& hinge : hinges)
    if (facets[hinge.facets[0]].group == facets[hinge.facets[1]].group) {
      if (is_sharp(surface, hinge))
        borders.push_back(hinge);
      else
        patches.join(hinge.facets[0], hinge.facets[1]);
    }

  // A speck between sharp edges is noise, and joins its neighbour.
  std::vector<double> areas(facets.size());
  for (std::size_t facet = 0; facet < facets.size(); ++facet)
    areas[patches.find(facet)] += surface.area(facets[facet]);
  const double speck = 2e-5 * surface.area();
  std::stable_sort(borders.begin(), borders.end(),
                   [&](const Hinge& a, const Hinge& b) { return surface.length(a.edge) > surface.length(b.edge); });
  for (const Hinge& hinge : borders) {
    const int a = patches.find(hinge.facets[0]), b = patches.find(hinge.facets[1]);
    if (std::min(areas[a], areas[b]) < std::min(speck, 1e-3 * std::max(areas[a], areas[b]))) {
      patches.join(a, b);
      areas[patches.find(a)] = areas[a] + areas[b];
    }
  }

  std::map<int, int> numbers;
  for (std::size_t facet = 0; facet < facets.size(); ++facet)
    facets[facet].patch = numbers.try_emplace(patches.find(facet), numbers.size()).first->second;
}

/// The borders of patches, and the sharp edges that fade out within one unless they are too few to be more than noise.
std::vector<Edge> find_creases(const Surface& surface, const std::vector<Hinge>& hinges) {
  std::vector<Edge> creases, inner;
  DisjointSets chains(surface.points.size());
  for (const Hinge& hinge : hinges)
    if (surface.facets[hinge.facets[0]].patch != surface.facets[hinge.facets[1]].patch)
      creases.push_back(hinge.edge);
    else if (is_sharp(surface, hinge)) {
      inner.push_back(hinge.edge);
      chains.join(hinge.edge.first, hinge.edge.second);
    }
  std::map<int, Box> extents;
  for (const auto& [a, b] : inner)
    for (const int vertex : {a, b})
      extents[chains.find(a)].include(surface.points[vertex]);
  const double shortest = 0.03 * std::sqrt(surface.area());
  for (const Edge& edge : inner)
    if (extents[chains.find(edge.first)].diagonal() > shortest)
      creases.push_back(edge);
  return creases;
}

/// The tips of cones, where the facets' angles fall well short of a full turn.
std::vector<int> find_tips(const Surface& surface) {
  std::vector<double> sums(surface.points.size());
  for (const Facet& facet : surface.facets) {
    const Triangle t = surface.triangle(facet);
    for (int i = 0; i < 3; ++i)
      sums[facet.vertices[i]] += angle(t[(i + 1) % 3] - t[i], t[(i + 2) % 3] - t[i]);
  }
  std::vector<int> tips;
  for (std::size_t vertex = 0; vertex < sums.size(); ++vertex)
    if (sums[vertex] > 0 && sums[vertex] < 2 * M_PI - sharp_angle)
      tips.push_back(vertex);
  return tips;
}

} // namespace

void find_features(Surface& surface) {
  const std::vector<Hinge> hinges = surface.hinges();
  number_patches(surface, hinges);
  const std::vector<Edge> creases = find_creases(surface, hinges);
  std::map<int, std::vector<int>> creases_at;
  for (std::size_t i = 0; i < creases.size(); ++i)
    for (const int vertex : {creases[i].first, creases[i].second})
      creases_at[vertex].push_back(i);
  DisjointSets curves(creases.size());
  for (const auto& entry : creases_at) {
    const auto away = [&](int i) {
      const Edge& edge = creases[entry.second[i]];
      return surface.points[edge.first + edge.second - entry.first] - surface.points[entry.first];
    };
    if (entry.second.size() == 2 && angle(away(0), away(1)) > M_PI - sharp_angle)
      curves.join(entry.second[0], entry.second[1]);
    else
      surface.corners.push_back(entry.first);
  }
  for (std::size_t i = 0; i < creases.size(); ++i)
    surface.creases[creases[i]] = curves.find(i);
  for (const int tip : find_tips(surface))
    if (creases_at.count(tip) == 0)
      surface.corners.push_back(tip);
}

} // namespace emapr::mesher
