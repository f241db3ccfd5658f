#include "following.h"
#include "jobs.h"
#include "nodes.h"
#include "wall_nodes.h"

#include <emapr/base/orders.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <map>
#include <set>

namespace emapr::mesher {
namespace {

bool has_second_order(int dim) {
  // The triangle and the tetrahedron, then the complete and serendipity quadrilateral, hexahedron, prism and pyramid.
  const std::set<int> second_order{9, 11, 10, 16, 12, 17, 13, 18, 14, 19};
  const std::vector<int> types = element_types(dim);
  return std::all_of(types.begin(), types.end(), [&](int type) { return second_order.count(type) > 0; });
}

bool is_discrete(int dim, int entity) {
  return kind_of(dim, entity).rfind("Discrete", 0) == 0;
}

/// Facets have no shape beyond the quadratic one, and other solids than tetrahedra are split by that alone.
bool has_true_shape(int dim) {
  const std::vector<int> types = element_types(3);
  const auto is_tetrahedron = [](int type) { return properties_of(type).n_corners == 4; };
  const std::vector<int> sides = entities_of_dimension(dim - 1);
  return std::all_of(types.begin(), types.end(), is_tetrahedron) &&
         std::none_of(sides.begin(), sides.end(), [&](int side) { return is_discrete(dim - 1, side); });
}

struct CurvedEdge {
  int dim = 0, entity = 0;
  Vector from, to;
};

/// The second-order edges on discrete curves and surfaces, by their middle nodes.
std::map<std::size_t, CurvedEdge> discrete_edges(const Nodes& nodes) {
  constexpr int line = 8, quadrilateral = 10, serendipity = 16;
  std::map<std::size_t, CurvedEdge> edges;
  for (const auto& [dim, type, n_corners, n_nodes] :
       {std::array{1, line, 2, 3}, {2, quadratic_triangle, 3, 6}, {2, quadrilateral, 4, 9}, {2, serendipity, 4, 8}})
    for (const int entity : entities_of_dimension(dim)) {
      if (!is_discrete(dim, entity))
        continue;
      const std::vector<std::size_t> tags = element_nodes(type, entity);
      for (std::size_t first = 0; first < tags.size(); first += n_nodes)
        for (int i = 0; i < n_nodes - n_corners; ++i) {
          // A quadrilateral's last node lies between opposite corners.
          const int other = i < n_corners ? (i + 1) % n_corners : 2;
          edges.try_emplace(tags[first + n_corners + i], CurvedEdge{dim, entity, nodes.at(tags[first + i % n_corners]),
                                                                    nodes.at(tags[first + other])});
        }
    }
  return edges;
}

/// The entity's point nearest to the middle of the edge, or the middle itself if Gmsh finds none near it.
Vector sound_middle(const CurvedEdge& edge) {
  return nearest_point(edge.dim, edge.entity, 0.5 * (edge.from + edge.to), largest_bulge * norm(edge.to - edge.from));
}

/// Gmsh halves the edges of a remeshed STL in the surface's chart. The chart's distortion slides the nodes along the
/// surface, and one that misses the chart's triangles lands at 1e21. A mesh without such a fault stays as it is.
void mend_discrete_edges() {
  const Nodes nodes = nodes_of_model();
  const std::map<std::size_t, CurvedEdge> edges = discrete_edges(nodes);
  // A parabola runs backwards at one end if its node is outside the middle half.
  const auto is_sound = [&](const auto& entry) {
    const Vector way = entry.second.to - entry.second.from, offset = nodes.at(entry.first) - entry.second.from;
    return std::abs(dot(offset, way) / dot(way, way) - 0.5) < 0.25 && norm(offset) < 2 * norm(way);
  };
  if (std::all_of(edges.begin(), edges.end(), is_sound))
    return;
  for (const auto& [node, edge] : edges)
    move_node(node, sound_middle(edge));
  // An entity without a chart has no nearest points.
  clear_log();
}

// Opening the file itself would also run a neighbouring FILE.opt. The variable saves quoting the path.
void run_script(const std::string& script) {
  setenv("EMAPR_SCRIPT", script.c_str(), 1);
  gmsh::merge(file_in_memory("Include GetEnv(\"EMAPR_SCRIPT\");\n"));
  check_log("has an error. Mend the script where Gmsh says:");
}

} // namespace

void mesh_script(const Request& request, Remarks& remarks) {
  run_script(request.file);
  const int dim = model_dimension();
  if (entities_of_dimension(dim).empty())
    throw InputError("defines no surface and no volume. Add a Plane Surface or a Volume to the script.");
  use_one_thread();
  const bool was_meshed = is_meshed(dim);
  if (!was_meshed)
    gmsh::model::mesh::generate(dim);
  // The script may have optimized its second-order cells. Mesh.ElementOrder does not tell: RefineMesh ignores it.
  const int degree = request.order == 1 ? 1 : has_true_shape(dim) ? limits::shape_degree(dim, request.order) : 2;
  if (request.wall_gap > 0 && has_true_shape(dim)) {
    check_log("cannot be meshed. Mend the script where Gmsh says:");
    Request following = request;
    following.may_remesh = request.may_remesh && !was_meshed;
    return follow_geometry(dim, degree, following, remarks);
  }
  if (degree > 2 || (degree == 2 && !has_second_order(dim)))
    gmsh::model::mesh::setOrder(degree);
  check_log("cannot be meshed. Mend the script where Gmsh says:");
  mend_discrete_edges();
  if (dim == 3 && degree > 2) {
    smooth_wall_edges(degree, false);
    smooth_wall_nodes(degree);
  }
}

} // namespace emapr::mesher
