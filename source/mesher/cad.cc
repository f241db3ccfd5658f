// Meshes STEP, IGES and BREP files through Gmsh's OpenCASCADE kernel.

#include "cad_model.h"
#include "cad_shells.h"
#include "following.h"
#include "jobs.h"
#include "nodes.h"
#include "sizes.h"
#include "wall_nodes.h"
#include <emapr/base/orders.h>

#include <optional>
#include <tuple>

namespace emapr::mesher {
namespace {

constexpr const char* cad_refusal = "cannot be meshed. Try a smaller 'mesh/size', or mend the model.";

struct Region {
  std::string name;
  std::vector<int> entities;
};

/// Makes the entities of the highest dimension conform, and returns what became of each. An overlap goes to the smaller
/// one.
std::vector<Region> fragment(int dim, FaceNames& names) {
  const std::vector<int> entities = entities_of_dimension(dim);
  if (entities.size() == 1)
    return {};
  std::vector<Region> regions;
  std::vector<double> masses;
  std::map<std::string, int> n_uses;
  for (const int entity : entities) {
    std::string name = real_name(dim, entity);
    // An assembly may use a part many times, but Gmsh gives a name to only one group.
    if (const int count = ++n_uses[name]; count > 1 && !name.empty())
      name += "_" + std::to_string(count);
    regions.push_back({name, {}});
    masses.push_back(mass_of(dim, entity));
  }
  gmsh::vectorpair inputs = with_dimension(dim, entities), pieces;
  for (const auto& entry : names)
    inputs.emplace_back(2, entry.first);
  std::vector<gmsh::vectorpair> pieces_of;
  occ::fragment(inputs, {}, pieces, pieces_of);
  occ::synchronize();
  check_log("has parts that cannot be joined. Unite them before you export it. Gmsh says:");

  std::map<int, std::size_t> owners;
  FaceNames new_names;
  for (std::size_t i = 0; i < inputs.size(); ++i)
    for (const auto& piece : pieces_of.at(i))
      if (i >= entities.size())
        new_names[piece.second] = names[inputs[i].second];
      else if (std::size_t& owner = owners.try_emplace(piece.second, i).first->second; masses[i] < masses[owner])
        owner = i;
  names = new_names;
  for (const auto& [piece, owner] : owners)
    regions[owner].entities.push_back(piece);
  return regions;
}

/// The triangles on some faces, whose tags are the patches.
Surface triangles_of(const std::vector<int>& faces, const Nodes& nodes) {
  Surface surface;
  std::map<std::size_t, int> vertices;
  for (const int face : faces) {
    const std::vector<std::size_t> tags = element_nodes(linear_triangle, face);
    for (std::size_t first = 0; first < tags.size(); first += 3) {
      Facet facet{{}, 0, face};
      for (int i = 0; i < 3; ++i) {
        const auto [entry, is_new] = vertices.try_emplace(tags[first + i], surface.points.size());
        if (is_new)
          surface.points.push_back(nodes.at(tags[first + i]));
        facet.vertices[i] = entry->second;
      }
      if (surface.area(facet) > 0)
        surface.facets.push_back(facet);
    }
  }
  return surface;
}

/// The oriented boundaries of all volumes, from a first mesh of the faces. Shells get their volumes here.
Surface survey() {
  const double diagonal = model_diagonal();
  const double size = std::sqrt(total_mass(2)) / 20;
  set_options({{"Mesh.MeshSizeMax", size},
               {"Mesh.MeshSizeMin", std::min(size / 10, diagonal / 300)},
               {"Mesh.MeshSizeFromCurvature", 12}});
  generate(2, cad_refusal);
  const Nodes nodes = nodes_of_model();
  Surface all;
  if (entities_of_dimension(3).empty()) {
    all = triangles_of(entities_of_dimension(2), nodes);
    add_volumes(all, orient(all), 0);
  } else
    for (const int solid : entities_of_dimension(3)) {
      Surface part = triangles_of(boundary_of(3, solid), nodes);
      orient(part);
      for (Facet facet : part.facets) {
        for (int& vertex : facet.vertices)
          vertex += all.points.size();
        all.facets.push_back(facet);
      }
      all.points.insert(all.points.end(), part.points.begin(), part.points.end());
    }
  gmsh::model::mesh::clear();
  return all;
}

/// Treats fine facets of the faces as an STL file.
void mesh_facets(const FaceNames& names, const Request& request, Remarks& remarks) {
  const double size = std::sqrt(total_mass(2)) / 50;
  set_options({{"Mesh.MeshSizeMax", size}, {"Mesh.MeshSizeMin", size / 4}, {"Mesh.MeshSizeFromCurvature", 60}});
  generate(2, cad_refusal);
  Surface surface = triangles_of(entities_of_dimension(2), nodes_of_model());
  set_options({{"Mesh.MeshSizeMax", 1e22}, {"Mesh.MeshSizeMin", 0}, {"Mesh.MeshSizeFromCurvature", 0}});
  if (!names.empty())
    surface.names = {"wall"};
  for (Facet& facet : surface.facets)
    if (const auto name = names.find(facet.patch); name != names.end())
      facet.group = surface.group_named(name->second);
  remarks.warnings.emplace_back("the faces could not be closed into a solid, so the mesh follows fine facets of them.");
  repair(surface, remarks);
  mesh_surface(std::move(surface), request, remarks);
}

void mesh_volumes(const Surface& surface, double size, Remarks& remarks) {
  if (size > 0)
    check_cell_count(surface.volume(), surface.area(), size);
  const SizeField sizes(surface, size);
  set_options({{"Mesh.MeshSizeMax", sizes.largest()},
               {"Mesh.MeshSizeMin", sizes.smallest() / 2},
               {"Mesh.MeshSizeFromCurvature", 7}});
  // Later versions of Gmsh pass their own size too. Inside, the size spreads from the faces.
  gmsh::model::mesh::setSizeCallback([&](int dim, int, double x, double y, double z, auto... own) {
    return std::min({dim < 3 ? sizes({x, y, z}) : sizes.largest(), own...});
  });
  // Otherwise a face within fillets would be as fine as they are.
  set_options({{"Mesh.MeshSizeExtendFromBoundary", 0}});
  generate(2, cad_refusal);
  set_options({{"Mesh.MeshSizeExtendFromBoundary", 1}});
  generate(3, cad_refusal);
  gmsh::model::mesh::removeSizeCallback();
  if (size == 0)
    remarks.notes.push_back(note_on_sizes(sizes.smallest(), sizes.largest()));
}

/// Returns false if it had to mesh facets of the faces, which leaves nothing more to do.
bool mesh_shells(FaceNames& names, const Request& request, Remarks& remarks) {
  sew(names);
  std::optional<Surface> surface;
  Remarks on_caps = remarks;
  try {
    if (cap_shells(names, on_caps))
      surface = survey();
  } catch (const InputError&) {
    // Sewing spoils some faces with poles, as a sphere's. The facets of the faces as they were can still be welded.
    gmsh::clear();
    clear_log();
    import_model(request.file, on_caps);
    names = names_of_faces();
  }
  if (surface) {
    remarks = on_caps;
    mesh_volumes(*surface, request.size, remarks);
  } else
    mesh_facets(names, request, remarks);
  return surface.has_value();
}

void mesh_plane(double size, Remarks& remarks) {
  const double area = total_mass(2), width = 2 * area / total_mass(1);
  const double largest = size > 0 ? size : std::clamp(width / 6, std::sqrt(area) / 100, std::sqrt(area) / 25);
  check_cell_count(0, area, largest);
  set_options({{"Mesh.MeshSizeMax", largest},
               {"Mesh.MeshSizeMin", largest / 30},
               {"Mesh.MeshSizeFromCurvature", size > 0 ? 7 : 24}});
  generate(2, cad_refusal);
  if (size == 0)
    remarks.notes.push_back(note_on_sizes(largest, largest));
}

/// `wall` comes first and the openings last, in their order.
void add_face_groups(const FaceNames& names) {
  std::map<std::tuple<int, std::size_t, std::string>, std::vector<int>> groups;
  for (const auto& [face, name] : names) {
    const bool is_opening = name.rfind("opening_", 0) == 0;
    groups[{name == "wall" ? 0 : 1, is_opening ? name.size() : 0, name}].push_back(face);
  }
  int number = 0;
  for (const auto& [key, faces] : groups)
    add_group(2, faces, ++number, std::get<std::string>(key));
}

} // namespace

void mesh_cad(const Request& request, Remarks& remarks) {
  use_one_thread();
  // By default Gmsh integrates the size along curves to nine digits, which would take most of the time.
  set_options({{"Mesh.MeshSizeFromPoints", 0}, {"Mesh.LcIntegrationPrecision", 1e-4}});
  import_model(request.file, remarks);
  const bool has_solids = !entities_of_dimension(3).empty();
  const int dim = !has_solids && is_flat(sample_points(2, entities_of_dimension(2))) ? 2 : 3;
  FaceNames names = dim == 3 ? names_of_faces() : FaceNames{};
  std::vector<Region> regions;
  if (dim == 2) {
    regions = fragment(dim, names);
    mesh_plane(request.size, remarks);
  } else if (has_solids) {
    regions = fragment(dim, names);
    mesh_volumes(survey(), request.size, remarks);
  } else if (!mesh_shells(names, request, remarks))
    return;
  if (const int degree = limits::shape_degree(dim, request.order); request.wall_gap > 0) {
    // Volumes are meshed in stages, and by their curvature already.
    Request following = request;
    following.may_remesh = request.may_remesh && dim == 2;
    follow_geometry(dim, degree, following, remarks);
  } else if (request.order > 1) {
    gmsh::model::mesh::setOrder(degree);
    if (dim == 3)
      smooth_wall_nodes(degree);
  }
  add_face_groups(names);
  for (std::size_t i = 0; i < regions.size(); ++i)
    if (!regions[i].entities.empty())
      add_group(dim, regions[i].entities, i + 1, regions[i].name);
}

} // namespace emapr::mesher
