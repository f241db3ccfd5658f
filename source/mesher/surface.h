#pragma once

// Triangulated surfaces, and the steps from an STL file to a closed one. Each throws an InputError for what it cannot
// mend.

#include "facet_tree.h"
#include "session.h"

#include <map>
#include <numeric>

namespace emapr::mesher {

/// Facets whose normals differ by more meet in a sharp edge.
constexpr double sharp_angle = 40 * M_PI / 180;

/// Two vertices, the lower first.
using Edge = std::pair<int, int>;
inline Edge edge_between(int a, int b) {
  return std::minmax(a, b);
}

struct Facet {
  std::array<int, 3> vertices{};
  /// An index of Surface::names.
  int group = 0;
  /// A smooth piece of a group.
  int patch = 0;
  /// A connected piece of the surface.
  int shell = 0;

  Edge edge(int i) const { return edge_between(vertices[i], vertices[(i + 1) % 3]); }
  bool has(int vertex) const { return vertices[0] == vertex || vertices[1] == vertex || vertices[2] == vertex; }
  /// Whether `b` follows `a`.
  bool runs(int a, int b) const {
    return (vertices[0] == a && vertices[1] == b) || (vertices[1] == a && vertices[2] == b) ||
           (vertices[2] == a && vertices[0] == b);
  }
  /// The third vertex, for one of its own edges.
  int opposite(const Edge& side) const { return vertices[0] - side.first + vertices[1] - side.second + vertices[2]; }
};

/// An edge with the facets that share it.
struct Hinge {
  Edge edge;
  int n_facets = 0;
  /// The first and the last of them.
  std::array<int, 2> facets{};
};

struct Surface {
  /// Some may be unused.
  std::vector<Vector> points;
  std::vector<Facet> facets;
  /// Empty if the surface has no groups.
  std::vector<std::string> names;
  /// The edges that remeshing keeps, each with the number of its smooth curve.
  std::map<Edge, int> creases;
  /// The vertices that remeshing keeps.
  std::vector<int> corners;

  Triangle triangle(const Facet& facet) const {
    return {points[facet.vertices[0]], points[facet.vertices[1]], points[facet.vertices[2]]};
  }
  Vector normal(int facet) const { return unit(area_vector(triangle(facets[facet]))); }
  double area(const Facet& facet) const { return norm(area_vector(triangle(facet))); }
  double length(const Edge& edge) const { return norm(points[edge.first] - points[edge.second]); }
  /// Adds the group if it is new.
  int group_named(const std::string& name);
  double area() const;
  /// Of an oriented surface.
  double volume() const;
  Box box() const;
  FacetTree tree() const;
  /// Sorted by their edges.
  std::vector<Hinge> hinges() const;
};

class DisjointSets {
public:
  explicit DisjointSets(std::size_t size) : parents_(size) { std::iota(parents_.begin(), parents_.end(), 0); }

  /// The lowest member of the item's set.
  int find(int item) {
    while (parents_[item] != item)
      item = parents_[item] = parents_[parents_[item]];
    return item;
  }
  void join(int a, int b) {
    const Edge roots = edge_between(find(a), find(b));
    parents_[roots.second] = roots.first;
  }

private:
  std::vector<int> parents_;
};

/// As in "(1, 2, 3)".
std::string position(const Vector& point);

/// Whether the points, of which there must be some, lie in one plane.
bool is_flat(const std::vector<Vector>& points);

/// Each facet has vertices of its own. Several named solids are groups.
Surface read_stl(const std::string& bytes);

/// Joins the facets, and drops repeated and degenerate ones. Afterwards no edge has more than two.
void repair(Surface& surface, Remarks& remarks);

/// Closes the surface. The caps are the groups opening_1, opening_2... by falling area. It clears Gmsh's model.
void cap_openings(Surface& surface, Remarks& remarks);
std::string opening_name(std::size_t index);
std::string note_on_openings(std::size_t count);

/// For each piece of the domain, its outer shell and then its holes.
using Bodies = std::vector<std::vector<int>>;

/// Numbers the shells of a closed surface, and turns its facets to face out of the domain.
Bodies orient(Surface& surface);

/// Adds the bodies to Gmsh's model, in which patch 0 is the surface `first_entity`.
void add_volumes(const Surface& surface, const Bodies& bodies, int first_entity);

/// Where the surface crosses or touches itself.
std::vector<Vector> self_intersections(const Surface& surface);

/// Finds the patches, creases and corners of an oriented surface.
void find_features(Surface& surface);

} // namespace emapr::mesher
