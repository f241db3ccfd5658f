// Isotropic remeshing in the manner of Botsch and Kobbelt: split long edges, collapse short ones, flip, and relax.
// Gmsh's own remeshing needs charts, and keeps the jagged cuts between them in the mesh. It can keep the corners of
// sharp edges only together with those of the cuts.

#include "remesh.h"

#include <queue>
#include <utility>

namespace emapr::mesher {
namespace {

/// 1 for an equilateral triangle, and 0 for a flat one.
double shape_quality(const Triangle& t) {
  const Vector a = t[1] - t[0], b = t[2] - t[1], c = t[0] - t[2];
  return 4 * std::sqrt(3.0) * norm(area_vector(t)) / (dot(a, a) + dot(b, b) + dot(c, c));
}

/// The worst of some triangles.
struct Fitness {
  /// The cosine of the angle to the original surface.
  double alignment = 1;
  double quality = 1;

  void include(const Triangle& triangle, const Vector& normal) {
    alignment = std::min(alignment, dot(unit(area_vector(triangle)), normal));
    quality = std::min(quality, shape_quality(triangle));
  }
  /// Good, or no worse.
  bool may_replace(const Fitness& old) const {
    return alignment >= std::min(0.85, old.alignment) && quality >= std::min(0.25, old.quality);
  }
};

/// The surface must be closed and oriented, so that each edge has one facet in each direction. A removed facet keeps
/// its place until the end.
class Remesher {
public:
  Remesher(const Surface& surface, SizeFunction size)
      : mesh_(surface), size_(std::move(size)), vertices_(surface.points.size()) {
    for (std::size_t facet = 0; facet < mesh_.facets.size(); ++facet) {
      normals_.push_back(mesh_.normal(facet));
      attach(facet);
    }
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex)
      vertices_[vertex].size = size_(mesh_.points[vertex]);
    for (const int corner : mesh_.corners)
      vertices_[corner].is_corner = true;
    for (const auto& [edge, curve] : mesh_.creases)
      vertices_[edge.first].is_on_crease = vertices_[edge.second].is_on_crease = true;
  }

  Surface result() const {
    Surface surface = mesh_;
    surface.facets.erase(std::remove_if(surface.facets.begin(), surface.facets.end(), is_removed),
                         surface.facets.end());
    return surface;
  }

  /// The longest first, which keeps the angles from shrinking.
  void split_long_edges() {
    std::priority_queue<std::pair<double, Edge>> queue;
    const auto consider = [&](const Edge& edge) {
      if (relative_length(edge) > longest)
        queue.emplace(mesh_.length(edge), edge);
    };
    for (const Edge& edge : edges())
      consider(edge);
    while (!queue.empty()) {
      const Edge edge = queue.top().second;
      queue.pop();
      const int middle = split(edge);
      for (const int other : neighbors(middle))
        consider(edge_between(middle, other));
    }
  }

  /// In sweeps from the shortest up, so that a fine surface coarsens evenly.
  void collapse_short_edges() {
    for (bool is_changed = true; is_changed;) {
      std::vector<std::pair<double, Edge>> candidates;
      for (const Edge& edge : edges())
        if (const double length = relative_length(edge); length < shortest)
          candidates.emplace_back(length, edge);
      std::sort(candidates.begin(), candidates.end());
      std::vector<bool> is_touched(vertices_.size());
      is_changed = false;
      for (const auto& candidate : candidates)
        if (const auto [a, b] = candidate.second;
            !is_touched[a] && !is_touched[b] && (collapse(a, b) || collapse(b, a)))
          is_changed = is_touched[a] = is_touched[b] = true;
    }
  }

  /// Towards a Delaunay triangulation.
  void flip_edges() {
    constexpr int most_sweeps = 10;
    bool is_changed = true;
    for (int sweep = 0; sweep < most_sweeps && is_changed; ++sweep) {
      is_changed = false;
      for (const Edge& edge : edges())
        is_changed = flip(edge) || is_changed;
    }
  }

  void relax(const Projector& original) {
    for (std::size_t index = 0; index < mesh_.facets.size(); ++index)
      if (const Facet& facet = mesh_.facets[index]; !is_removed(facet))
        normals_[index] = original.surface().normal(
            original.on_patch(centroid(mesh_.triangle(facet)), facet.patch, normals_[index]).facet);
    for (std::size_t vertex = 0; vertex < vertices_.size(); ++vertex)
      if (!vertices_[vertex].facets.empty() && !vertices_[vertex].is_corner)
        for (const double step : {1.0, 0.0})
          if (move(vertex, vertices_[vertex].is_on_crease ? along_crease(vertex, step, original)
                                                          : along_patch(vertex, step, original)))
            break;
  }

private:
  struct Vertex {
    std::vector<int> facets;
    double size = 0;
    bool is_on_crease = false, is_corner = false;
  };

  /// The bounds of an edge's length, as multiples of the size.
  static constexpr double shortest = 0.75, longest = 1.4;

  static bool is_removed(const Facet& facet) { return facet.patch < 0; }

  static Facet replaced(Facet facet, int from, int to) {
    std::replace(facet.vertices.begin(), facet.vertices.end(), from, to);
    return facet;
  }

  void attach(int facet) {
    for (const int vertex : mesh_.facets[facet].vertices)
      vertices_[vertex].facets.push_back(facet);
  }

  void set_facet(int index, const Facet& facet) {
    for (const int vertex : mesh_.facets[index].vertices) {
      std::vector<int>& facets = vertices_[vertex].facets;
      facets.erase(std::find(facets.begin(), facets.end(), index));
    }
    mesh_.facets[index] = facet;
    if (!is_removed(facet))
      attach(index);
  }

  std::vector<Edge> edges() const {
    std::vector<Edge> found;
    for (const Facet& facet : mesh_.facets)
      for (int i = 0; i < 3; ++i)
        if (!is_removed(facet) && facet.vertices[i] < facet.vertices[(i + 1) % 3])
          found.push_back(facet.edge(i));
    return found;
  }

  std::vector<int> neighbors(int vertex) const {
    std::vector<int> found;
    found.reserve(vertices_[vertex].facets.size());
    for (const int facet : vertices_[vertex].facets)
      for (int i = 0; i < 3; ++i)
        if (mesh_.facets[facet].vertices[i] == vertex)
          found.push_back(mesh_.facets[facet].vertices[(i + 1) % 3]);
    return found;
  }

  /// The facet in which `b` follows `a`, or -1.
  int facet_along(int a, int b) const {
    for (const int facet : vertices_[a].facets)
      if (mesh_.facets[facet].runs(a, b))
        return facet;
    return -1;
  }

  bool is_crease(int a, int b) const {
    return vertices_[a].is_on_crease && vertices_[b].is_on_crease && mesh_.creases.count(edge_between(a, b)) > 0;
  }

  std::vector<int> crease_neighbors(int vertex) const {
    std::vector<int> found = neighbors(vertex);
    found.erase(std::remove_if(found.begin(), found.end(), [&](int other) { return !is_crease(vertex, other); }),
                found.end());
    return found;
  }

  double relative_length(const Edge& edge) const {
    return 2 * mesh_.length(edge) / (vertices_[edge.first].size + vertices_[edge.second].size);
  }

  /// Returns the new vertex.
  int split(const Edge& edge) {
    const auto [a, b] = edge;
    const int middle = vertices_.size();
    mesh_.points.push_back(0.5 * (mesh_.points[a] + mesh_.points[b]));
    vertices_.push_back({{}, size_(mesh_.points[middle]), is_crease(a, b)});
    if (const auto crease = mesh_.creases.extract(edge))
      mesh_.creases[{a, middle}] = mesh_.creases[{b, middle}] = crease.mapped();
    for (const int index : {facet_along(a, b), facet_along(b, a)}) {
      const Facet facet = mesh_.facets[index];
      set_facet(index, replaced(facet, b, middle));
      mesh_.facets.push_back(replaced(facet, a, middle));
      normals_.push_back(normals_[index]);
      attach(mesh_.facets.size() - 1);
    }
    return middle;
  }

  bool collapse_keeps_features(int from, int to) const {
    if (!vertices_[from].is_on_crease)
      return !vertices_[from].is_corner;
    const std::vector<int> ends = crease_neighbors(from);
    if (ends.size() != 2 || !is_crease(from, to) || is_crease(ends[0], ends[1]))
      return false;
    const Vector& point = mesh_.points[from];
    // A kink much smaller than the cells is noise.
    if (relative_length({from, to}) < 0.1 && (!vertices_[from].is_corner || vertices_[to].is_corner))
      return true;
    return !vertices_[from].is_corner && angle(point - mesh_.points[ends[0]], mesh_.points[ends[1]] - point) < 0.8;
  }

  /// Removes the vertex `from`, if that keeps the topology and the shape.
  bool collapse(int from, int to) {
    if (!collapse_keeps_features(from, to))
      return false;
    const std::vector<int> ring = neighbors(from);
    int n_shared = 0;
    for (const int other : ring)
      if (facet_along(to, other) >= 0)
        ++n_shared;
      else if (relative_length({to, other}) > longest)
        return false;
    if (n_shared != 2 || ring.size() + vertices_[to].facets.size() < 7)
      return false;
    const std::vector<int> star = vertices_[from].facets;
    Fitness before, after;
    for (const int index : star) {
      before.include(mesh_.triangle(mesh_.facets[index]), normals_[index]);
      if (!mesh_.facets[index].has(to))
        after.include(mesh_.triangle(replaced(mesh_.facets[index], from, to)), normals_[index]);
    }
    if (!after.may_replace(before))
      return false;

    for (const int other : ring)
      if (const auto crease = mesh_.creases.extract(edge_between(from, other)); crease && other != to)
        mesh_.creases[edge_between(to, other)] = crease.mapped();
    for (const int index : star)
      set_facet(index, mesh_.facets[index].has(to) ? Facet{{}, 0, -1} : replaced(mesh_.facets[index], from, to));
    return true;
  }

  bool flip(const Edge& edge) {
    const auto [a, b] = edge;
    const int left = facet_along(a, b), right = facet_along(b, a);
    if (left < 0 || is_crease(a, b))
      return false;
    const int c = mesh_.facets[left].opposite(edge), d = mesh_.facets[right].opposite(edge);
    const std::vector<Vector>& p = mesh_.points;
    if (angle(p[a] - p[c], p[b] - p[c]) + angle(p[a] - p[d], p[b] - p[d]) < M_PI + 1e-6 || facet_along(c, d) >= 0)
      return false;
    const Facet new_left = replaced(mesh_.facets[left], b, d), new_right = replaced(mesh_.facets[right], a, c);
    const Vector normal = unit(normals_[left] + normals_[right]);
    Fitness before, after;
    before.include(mesh_.triangle(mesh_.facets[left]), normal);
    before.include(mesh_.triangle(mesh_.facets[right]), normal);
    after.include(mesh_.triangle(new_left), normal);
    after.include(mesh_.triangle(new_right), normal);
    if (!after.may_replace(before))
      return false;
    set_facet(left, new_left);
    set_facet(right, new_right);
    normals_[left] = normals_[right] = normal;
    return true;
  }

  /// The point of the original curve at `step` of the way to where the vertex's two edges would be even.
  Vector along_crease(int vertex, double step, const Projector& original) const {
    const std::vector<int> ends = crease_neighbors(vertex);
    const double excess = relative_length({vertex, ends[1]}) - relative_length({vertex, ends[0]});
    const Vector shift = 0.5 * excess * vertices_[vertex].size * unit(mesh_.points[ends[1]] - mesh_.points[ends[0]]);
    return original.on_curve(mesh_.points[vertex] + step * shift, mesh_.creases.at(edge_between(vertex, ends[0])));
  }

  /// The point of the original patch at `step` of the way to the weighted centre of the vertex's facets.
  Vector along_patch(int vertex, double step, const Projector& original) const {
    const Vector& point = mesh_.points[vertex];
    Vector shift, normal;
    double weights = 0;
    for (const int index : vertices_[vertex].facets) {
      const Facet& facet = mesh_.facets[index];
      const double size =
          vertices_[facet.vertices[0]].size + vertices_[facet.vertices[1]].size + vertices_[facet.vertices[2]].size;
      const double weight = mesh_.area(facet) / (size * size);
      shift = shift + weight * (centroid(mesh_.triangle(facet)) - point);
      normal = normal + weight * normals_[index];
      weights += weight;
    }
    normal = unit(normal);
    shift = (step / weights) * (shift - dot(shift, normal) * normal);
    return original.on_patch(point + shift, mesh_.facets[vertices_[vertex].facets[0]].patch, normal).point;
  }

  /// Leaves the vertex where it is, and returns false, if its facets would get worse.
  bool move(int vertex, const Vector& target) {
    const auto fitness = [&] {
      Fitness worst;
      for (const int facet : vertices_[vertex].facets)
        worst.include(mesh_.triangle(mesh_.facets[facet]), normals_[facet]);
      return worst;
    };
    const Fitness before = fitness();
    const Vector start = std::exchange(mesh_.points[vertex], target);
    if (!fitness().may_replace(before)) {
      mesh_.points[vertex] = start;
      return false;
    }
    vertices_[vertex].size = size_(target);
    return true;
  }

  Surface mesh_;
  SizeFunction size_;
  std::vector<Vertex> vertices_;
  /// The original surface's normal near each facet.
  std::vector<Vector> normals_;
};

} // namespace

Surface bisected(const Surface& surface, double size) {
  Remesher remesher(surface, [size](const Vector&) { return size; });
  remesher.split_long_edges();
  return remesher.result();
}

Surface remeshed(const Projector& original, const SizeFunction& size) {
  Remesher remesher(original.surface(), size);
  constexpr int n_rounds = 10, n_resizing_rounds = 7;
  for (int round = 0; round < n_rounds; ++round) {
    if (round < n_resizing_rounds) {
      remesher.split_long_edges();
      remesher.collapse_short_edges();
    }
    remesher.flip_edges();
    remesher.relax(original);
  }
  remesher.flip_edges();
  return remesher.result();
}

} // namespace emapr::mesher
