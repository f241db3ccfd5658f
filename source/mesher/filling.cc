// Fills the surface in an STL file with tetrahedra.

#include "jobs.h"
#include "nodes.h"
#include "remesh.h"
#include "sizes.h"

#include <set>

namespace emapr::mesher {
namespace {

/// Gmsh's tolerances suit a model of unit size at the origin.
struct UnitFrame {
  Vector center;
  double scale = 1;

  Vector local(const Vector& point) const { return (1 / scale) * (point - center); }
  Vector global(const Vector& point) const { return center + scale * point; }
};

/// Walls that are close may cross once they are remeshed. It then tries again with smaller cells there.
Surface remeshed_apart(const Projector& original, SizeField sizes) {
  constexpr int n_attempts = 4;
  for (int attempt = 0; attempt < n_attempts; ++attempt) {
    Surface surface = remeshed(original, std::cref(sizes));
    const std::vector<Vector> crossings = self_intersections(surface);
    if (crossings.empty())
      return surface;
    sizes.refine_at(crossings);
  }
  throw InputError("intersects itself when it is remeshed.");
}

/// The entities' and the nodes' tags are those of the patches and the vertices, plus 1.
void add_patches(const Surface& surface, const UnitFrame& frame) {
  std::map<int, std::vector<std::size_t>> patches;
  for (const Facet& facet : surface.facets)
    for (const int vertex : facet.vertices)
      patches[facet.patch + 1].push_back(vertex + 1);
  std::vector<bool> is_added(surface.points.size());
  for (const auto& [entity, triangles] : patches) {
    std::vector<std::size_t> nodes;
    std::vector<double> coordinates;
    for (const std::size_t node : triangles)
      if (!is_added[node - 1]) {
        is_added[node - 1] = true;
        const Vector point = frame.local(surface.points[node - 1]);
        nodes.push_back(node);
        coordinates.insert(coordinates.end(), {point.x, point.y, point.z});
      }
    gmsh::model::addDiscreteEntity(2, entity);
    gmsh::model::mesh::addNodes(2, entity, nodes, coordinates);
  }
  for (const auto& [entity, triangles] : patches)
    gmsh::model::mesh::addElementsByType(entity, linear_triangle, {}, triangles);
}

/// Leaves the mesh in the unit frame, with the surface's nodes under their tags.
void fill(const Surface& surface, const Bodies& bodies, const UnitFrame& frame, double size) {
  gmsh::clear();
  clear_log();
  add_patches(surface, frame);
  add_volumes(surface, bodies, 1);
  set_options({{"Mesh.MeshSizeMax", size / frame.scale}, {"Mesh.Renumber", 0}});
  generate(3, "cannot be filled with cells. Look for facets that overlap or fold back.");
}

/// Gives the surface's vertices their exact coordinates back.
void leave_frame(const Surface& surface, const UnitFrame& frame) {
  std::vector<bool> is_used(surface.points.size());
  for (const Facet& facet : surface.facets)
    for (const int vertex : facet.vertices)
      is_used[vertex] = true;
  for (const auto& [node, point] : nodes_of_model())
    move_node(node, node <= is_used.size() && is_used[node - 1] ? surface.points[node - 1] : frame.global(point));
}

/// Moves the middle nodes onto the original surface, unless that is too far for a parabola to follow it.
void curve_edges(const Surface& surface, const Projector& original) {
  const Nodes nodes = nodes_of_model();
  std::set<std::size_t> done;
  for (const int entity : entities_of_dimension(2)) {
    const std::vector<std::size_t> tags = element_nodes(quadratic_triangle, entity);
    for (std::size_t first = 0; first < tags.size(); first += 6) {
      const Triangle corners{nodes.at(tags[first]), nodes.at(tags[first + 1]), nodes.at(tags[first + 2])};
      for (int i = 0; i < 3; ++i) {
        const int j = (i + 1) % 3;
        if (!done.insert(tags[first + 3 + i]).second)
          continue;
        const Vector middle = 0.5 * (corners[i] + corners[j]);
        const auto crease = surface.creases.find(edge_between(tags[first + i] - 1, tags[first + j] - 1));
        const Vector target = crease != surface.creases.end()
                                  ? original.on_curve(middle, crease->second)
                                  : original.on_patch(middle, entity - 1, area_vector(corners)).point;
        if (norm(target - middle) < largest_bulge * norm(corners[i] - corners[j]))
          move_node(tags[first + 3 + i], target);
      }
    }
  }
}

void add_named_groups(const Surface& surface) {
  std::map<int, std::set<int>> groups;
  for (const Facet& facet : surface.facets)
    if (!surface.names.empty())
      groups[facet.group].insert(facet.patch + 1);
  for (const auto& [group, entities] : groups)
    add_group(2, {entities.begin(), entities.end()}, group + 1, surface.names[group]);
}

} // namespace

void add_volumes(const Surface& surface, const Bodies& bodies, int first_entity) {
  std::map<int, std::set<int>> shells;
  for (const Facet& facet : surface.facets)
    shells[facet.shell].insert(first_entity + facet.patch);
  for (const std::vector<int>& body : bodies) {
    std::vector<int> loops;
    loops.reserve(body.size());
    for (const int shell : body)
      loops.push_back(gmsh::model::geo::addSurfaceLoop({shells[shell].begin(), shells[shell].end()}));
    gmsh::model::geo::addVolume(loops);
  }
  gmsh::model::geo::synchronize();
}

void mesh_surface(Surface given, const Request& request, Remarks& remarks) {
  cap_openings(given, remarks);
  const Bodies bodies = orient(given);
  if (request.size > 0)
    check_cell_count(given.volume(), given.area(), request.size);
  if (const std::vector<Vector> crossings = self_intersections(given); !crossings.empty())
    throw InputError("intersects itself at " + position(crossings[0]) +
                     ". Mend it there, or unite its parts before you export it.");
  find_features(given);

  const SizeField sizes(given, request.size);
  const Projector original(given);
  const UnitFrame frame{given.box().center(), given.box().diagonal()};
  Surface surface;
  try {
    surface = remeshed_apart(original, sizes);
    fill(surface, bodies, frame, sizes.largest());
    if (request.size == 0)
      remarks.notes.push_back(note_on_sizes(sizes.smallest(), sizes.largest()));
  } catch (const std::runtime_error&) {
    surface = given;
    fill(surface, bodies, frame, sizes.largest());
    remarks.warnings.push_back("the surface could not be remeshed at size " + rounded(sizes.largest()) +
                               ", so the mesh keeps the given facets. A smaller 'mesh/size' may help.");
  }
  leave_frame(surface, frame);
  if (request.order > 1) {
    set_options({{"Mesh.SecondOrderLinear", 1}});
    gmsh::model::mesh::setOrder(2);
    curve_edges(surface, original);
  }
  add_named_groups(surface);
  gmsh::model::mesh::renumberNodes();
}

void mesh_stl(const Request& request, Remarks& remarks) {
  use_one_thread();
  Surface given = read_stl(read_bytes(request.file));
  repair(given, remarks);
  if (is_flat(given.points))
    throw InputError("is flat, and encloses no volume. Export a 2D domain as a STEP file.");
  mesh_surface(std::move(given), request, remarks);
}

} // namespace emapr::mesher
