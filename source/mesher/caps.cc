#include "nodes.h"
#include "surface.h"

namespace emapr::mesher {
namespace {

/// A loop of open edges, with the plane that fits it.
struct Rim {
  std::vector<int> vertices;
  /// A facet next to it.
  int facet = 0;
  double area = 0;
  Vector origin, normal, tangent;

  /// Two coordinates in the plane and the height above it, in units of the rim's size.
  Vector local(const Vector& point) const {
    const Vector way = (1 / std::sqrt(area)) * (point - origin);
    return {dot(way, tangent), dot(way, cross(normal, tangent)), dot(way, normal)};
  }
  Vector global(const Vector& point) const {
    return origin + std::sqrt(area) * (point.x * tangent + point.y * cross(normal, tangent) + point.z * normal);
  }
};

[[noreturn]] void refuse_rim(const Vector& point) {
  throw InputError("has a crack, or an opening too uneven to cap, at " + position(point) +
                   ". Close the surface there, or cut the end flat.");
}

void fit_plane(Rim& rim, const std::vector<Vector>& points) {
  rim.origin = points[rim.vertices[0]];
  Vector area;
  double perimeter = 0;
  for (std::size_t i = 0; i < rim.vertices.size(); ++i) {
    const Vector &a = points[rim.vertices[i]], &b = points[rim.vertices[(i + 1) % rim.vertices.size()]];
    area = area + area_vector({rim.origin, a, b});
    perimeter += norm(b - a);
  }
  rim.area = norm(area);
  if (rim.area < 1e-5 * perimeter * perimeter)
    refuse_rim(rim.origin);
  rim.normal = unit(area);
  rim.tangent = unit(cross(rim.normal, std::abs(rim.normal.x) < 0.5 ? Vector{1, 0, 0} : Vector{0, 1, 0}));
  for (const int vertex : rim.vertices)
    if (std::abs(rim.local(points[vertex]).z) > 1)
      refuse_rim(points[vertex]);
}

/// By falling area.
std::vector<Rim> find_rims(const Surface& surface) {
  std::map<int, std::vector<int>> neighbors;
  std::map<int, int> facets;
  for (const Hinge& hinge : surface.hinges())
    if (hinge.n_facets == 1) {
      neighbors[hinge.edge.first].push_back(hinge.edge.second);
      neighbors[hinge.edge.second].push_back(hinge.edge.first);
      facets[hinge.edge.first] = hinge.facets[0];
    }
  for (const auto& [vertex, others] : neighbors)
    if (others.size() != 2)
      refuse_rim(surface.points[vertex]);
  std::vector<Rim> rims;
  while (!neighbors.empty()) {
    Rim& rim = rims.emplace_back();
    rim.facet = facets.at(neighbors.begin()->first);
    for (auto entry = neighbors.begin(); entry != neighbors.end();) {
      const int next = entry->second[!rim.vertices.empty() && entry->second[0] == rim.vertices.back() ? 1 : 0];
      rim.vertices.push_back(entry->first);
      neighbors.erase(entry);
      entry = neighbors.find(next);
    }
    fit_plane(rim, surface.points);
  }
  std::stable_sort(rims.begin(), rims.end(), [](const Rim& a, const Rim& b) { return a.area > b.area; });
  return rims;
}

/// Whether `inner` lies in the plane of `outer` and within it, as at the end of an annulus.
bool surrounds(const Rim& outer, const Rim& inner, const std::vector<Vector>& points) {
  for (const int vertex : inner.vertices)
    if (std::abs(outer.local(points[vertex]).z) > 0.02)
      return false;
  const Vector point = outer.local(inner.origin);
  bool is_inside = false;
  Vector a = outer.local(points[outer.vertices.back()]);
  for (const int vertex : outer.vertices) {
    const Vector b = outer.local(points[vertex]);
    if ((a.y > point.y) != (b.y > point.y) && point.x < a.x + (point.y - a.y) / (b.y - a.y) * (b.x - a.x))
      is_inside = !is_inside;
    a = b;
  }
  return is_inside;
}

/// Meshes the rims' projection in Gmsh, and returns the vertex of each node on them.
std::map<std::size_t, int> mesh_projection(const std::vector<Rim>& rims, const std::vector<Vector>& points) {
  namespace geo = gmsh::model::geo;
  gmsh::clear();
  std::vector<int> loops, vertices;
  for (const Rim& rim : rims) {
    const int first = vertices.size() + 1, count = rim.vertices.size();
    for (const int vertex : rim.vertices) {
      const Vector point = rims[0].local(points[vertex]);
      vertices.push_back(vertex);
      geo::addPoint(point.x, point.y, 0, 0, vertices.size());
    }
    std::vector<int> lines;
    for (int i = 0; i < count; ++i) {
      lines.push_back(geo::addLine(first + i, first + (i + 1) % count));
      geo::mesh::setTransfiniteCurve(lines.back(), 2);
    }
    loops.push_back(geo::addCurveLoop(lines));
  }
  geo::addPlaneSurface(loops);
  geo::synchronize();
  gmsh::model::mesh::generate(2);
  if (!logged_errors().empty() || !is_meshed(2))
    refuse_rim(rims[0].origin);
  std::map<std::size_t, int> vertex_of_node;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    constexpr int point_element = 15;
    vertex_of_node[element_nodes(point_element, i + 1).at(0)] = vertices[i];
  }
  return vertex_of_node;
}

/// Takes a point of the plane to the height of the rims near it, by inverse distance weighting.
Vector lifted(const Vector& point, const std::vector<Rim>& rims, const std::vector<Vector>& points) {
  double height = 0, weights = 0;
  for (const Rim& rim : rims)
    for (const int vertex : rim.vertices) {
      const Vector other = rims[0].local(points[vertex]);
      const double weight = std::pow(std::hypot(other.x - point.x, other.y - point.y), -3);
      height += weight * other.z;
      weights += weight;
    }
  return rims[0].global({point.x, point.y, height / weights});
}

/// `rims` has the outer one first.
std::vector<Facet> make_cap(const std::vector<Rim>& rims, std::vector<Vector>& points) {
  std::map<std::size_t, int> vertex_of_node = mesh_projection(rims, points);
  const Nodes nodes = nodes_of_model();
  const std::vector<std::size_t> tags = element_nodes(linear_triangle);
  std::vector<Facet> cap(tags.size() / 3);
  for (std::size_t i = 0; i < tags.size(); ++i) {
    const auto [entry, is_new] = vertex_of_node.try_emplace(tags[i], points.size());
    if (is_new)
      points.push_back(lifted(nodes.at(tags[i]), rims, points));
    cap[i / 3].vertices[i % 3] = entry->second;
  }
  gmsh::clear();
  return cap;
}

/// Whether the rim is that of a few lost facets: a small polygon that carries on the surface.
bool is_defect(const Rim& rim, const Surface& surface, double total_area) {
  return rim.vertices.size() <= 6 && rim.area < (rim.vertices.size() == 3 ? 0.02 : 1e-3) * total_area &&
         std::abs(dot(rim.normal, surface.normal(rim.facet))) > 0.7;
}

} // namespace

std::string opening_name(std::size_t index) {
  return "opening_" + std::to_string(index + 1);
}

std::string note_on_openings(std::size_t count) {
  if (count == 1)
    return "Capped 1 opening, as the boundary 'opening_1'.";
  return "Capped " + counted(count, "opening") + ", as the boundaries 'opening_1' to '" + opening_name(count - 1) +
         "' by falling area.";
}

void cap_openings(Surface& surface, Remarks& remarks) {
  const double total_area = surface.area();
  std::vector<std::vector<Rim>> openings;
  std::size_t n_lost = 0;
  for (const Rim& rim : find_rims(surface)) {
    const auto is_around = [&](const Rim& other) { return surrounds(other, rim, surface.points); };
    const auto outer = std::find_if(openings.begin(), openings.end(), [&](const std::vector<Rim>& rims) {
      return is_around(rims[0]) && std::none_of(rims.begin() + 1, rims.end(), is_around);
    });
    if (is_defect(rim, surface, total_area)) {
      for (const Facet& facet : make_cap({rim}, surface.points))
        surface.facets.push_back({facet.vertices, surface.facets[rim.facet].group});
      ++n_lost;
    } else if (outer != openings.end())
      outer->push_back(rim);
    else
      openings.push_back({rim});
  }
  if (n_lost > 0)
    remarks.warnings.push_back("closed " + counted(n_lost, "small hole") + " in the surface.");
  if (openings.empty())
    return;

  const auto net_area = [](const std::vector<Rim>& rims) {
    return std::accumulate(rims.begin() + 1, rims.end(), rims[0].area,
                           [](double area, const Rim& hole) { return area - hole.area; });
  };
  std::stable_sort(openings.begin(), openings.end(),
                   [&](const auto& a, const auto& b) { return net_area(a) > net_area(b); });
  if (surface.names.empty())
    surface.names.emplace_back("wall");
  for (std::size_t i = 0; i < openings.size(); ++i) {
    for (const Facet& facet : make_cap(openings[i], surface.points))
      surface.facets.push_back({facet.vertices, surface.group_named(opening_name(i))});
  }
  remarks.notes.push_back(note_on_openings(openings.size()));
}

} // namespace emapr::mesher
