// Meshes STEP, IGES and BREP files through Gmsh's OpenCASCADE kernel.

#include "following.h"
#include "jobs.h"
#include "nodes.h"
#include "sizes.h"
#include "wall_nodes.h"
#include <emapr/base/orders.h>

#include <filesystem>
#include <optional>
#include <regex>
#include <set>
#include <sstream>

namespace emapr::mesher {
namespace {

namespace occ = gmsh::model::occ;

/// The names of faces, by their tags.
using FaceNames = std::map<int, std::string>;

struct Region {
  std::string name;
  std::vector<int> entities;
};

struct LengthUnit {
  /// OpenCASCADE's name.
  std::string symbol;
  std::string plural;
  double millimetres = 1;
};

/// OpenCASCADE would convert to millimetres, and does not tell from what.
LengthUnit unit_of_file(std::string text, const std::string& format) {
  struct Spelling {
    LengthUnit unit;
    const char *step, *iges;
  };
  // In STEP, the inch and the foot are defined through a metric unit, so they come first.
  const std::array<Spelling, 6> spellings{{{{"INCH", "inches", 25.4}, "conversion_based_unit('inch", ",1,"},
                                           {{"FT", "feet", 304.8}, "conversion_based_unit('foot", ",4,"},
                                           {{"MM", "millimetres"}, "si_unit(.milli.,.metre.)", ",2,"},
                                           {{"CM", "centimetres", 10}, "si_unit(.centi.,.metre.)", ",10,"},
                                           {{"UM", "micrometres", 0.001}, "si_unit(.micro.,.metre.)", ",9,"},
                                           {{"M", "metres", 1000}, "si_unit($,.metre.)", ",6,"}}};
  if (format == "iges") {
    // The unit's number and name stand in the global section, whose lines have a G in column 73.
    std::string global;
    std::istringstream lines(text);
    for (std::string line; std::getline(lines, line);)
      if (line.size() > 72 && line[72] == 'G')
        global += line.substr(0, 72);
    text = global;
  }
  text.erase(std::remove_if(text.begin(), text.end(), [](unsigned char letter) { return letter <= ' '; }), text.end());
  text = lower_case(text);
  for (const auto& [unit, step, iges] : spellings)
    if ((format == "step" && text.find(step) != std::string::npos) ||
        (format == "iges" && std::regex_search(text, std::regex(iges + std::string("[1-4]h(in|inch|ft|[mcu]?m),")))))
      return unit;
  return {};
}

gmsh::vectorpair with_dimension(int dim, const std::vector<int>& tags) {
  gmsh::vectorpair entities;
  for (const int tag : tags)
    entities.emplace_back(dim, tag);
  return entities;
}

/// The entities that bound none of the next dimension.
std::vector<int> loose_entities(int dim) {
  std::vector<int> loose;
  for (const int entity : entities_of_dimension(dim)) {
    std::vector<int> upward, downward;
    gmsh::model::getAdjacencies(dim, entity, upward, downward);
    if (upward.empty())
      loose.push_back(entity);
  }
  return loose;
}

/// OpenCASCADE reads a part of a truncated file without a word, or never returns.
void check_ending(const std::string& text, const std::string& format) {
  const std::string tail = text.substr(text.size() - std::min<std::size_t>(text.size(), 2000));
  const std::map<std::string, std::string> endings{
      {"step", "END-ISO-10303-21"}, {"iges", "T[ 0]{6}1"}, {"brep", R"(\*\s+[-+ie]1 \d+[\s0]*$)"}};
  if (!std::regex_search(tail, std::regex(endings.at(format))))
    throw InputError("is truncated, or not in the format that its name says. Export it again.");
}

void import_model(const std::string& file, Remarks& remarks) {
  const std::string extension = lower_case(std::filesystem::path(file).extension());
  std::string format = "step";
  if (extension == ".brep")
    format = "brep";
  else if (extension == ".iges" || extension == ".igs")
    format = "iges";
  const std::string text = read_bytes(file);
  check_ending(text, format);
  if (const LengthUnit unit = unit_of_file(text, format); !unit.symbol.empty()) {
    // Gmsh sets the target unit before OpenCASCADE's IGES reader has made that setting.
    if (format == "iges")
      set_options({{"Geometry.OCCScaling", 1 / unit.millimetres}});
    else
      gmsh::option::setString("Geometry.OCCTargetUnit", unit.symbol);
    remarks.notes.push_back("The file's lengths are in " + unit.plural + ". 'mesh/scale' converts them.");
  }
  constexpr bool highest_dimension_only = false;
  gmsh::vectorpair shapes;
  occ::importShapes(file, shapes, highest_dimension_only, format);
  occ::synchronize();
  check_log("is damaged. Export it again. Gmsh says:");
  if (entities_of_dimension(2).empty())
    throw InputError("has no solid and no face. Export the fluid's volume as a solid.");

  const bool has_solids = !entities_of_dimension(3).empty();
  for (int dim = has_solids ? 2 : 1; dim >= 0; --dim)
    if (const std::vector<int> loose = loose_entities(dim); !loose.empty()) {
      if (dim == 2)
        remarks.warnings.push_back("dropped " + counted(loose.size(), "face") + " outside the solids' boundaries.");
      occ::remove(with_dimension(dim, loose));
      occ::synchronize();
    }
}

/// The last part of the entity's label, unless a program made that up.
std::string real_name(int dim, int entity) {
  std::string label;
  gmsh::model::getEntityName(dim, entity, label);
  label.erase(0, label.rfind('/') + 1);
  label.erase(std::remove(label.begin(), label.end(), '"'), label.end());
  static const std::regex made_up(R"(open cascade.*|=>.*|(shapes|solid|compound|compsolid|shell|face|none|unnamed|)"
                                  R"(trimsurf)?[ 0-9.:_#-]*)");
  return std::regex_match(lower_case(label), made_up) ? "" : label;
}

FaceNames names_of_faces() {
  FaceNames names;
  std::set<std::string> distinct;
  const std::vector<int> faces = entities_of_dimension(2);
  for (const int face : faces)
    if (const std::string name = real_name(2, face); !name.empty()) {
      names[face] = name;
      distinct.insert(name);
    }
  // One name on all faces is that of the part.
  return distinct.size() == 1 && names.size() == faces.size() ? FaceNames{} : names;
}

double mass_of(int dim, int entity) {
  double mass = 0;
  occ::getMass(dim, entity, mass);
  return std::abs(mass);
}

double total_mass(int dim) {
  double sum = 0;
  for (const int entity : entities_of_dimension(dim))
    sum += mass_of(dim, entity);
  return sum;
}

double model_diagonal() {
  Box box;
  gmsh::model::getBoundingBox(-1, -1, box.low.x, box.low.y, box.low.z, box.high.x, box.high.y, box.high.z);
  return box.diagonal();
}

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

/// Joins the faces along their edges. They get new tags, so the names follow their centres and areas.
void sew(FaceNames& names) {
  const auto mark_of = [](int face) {
    Vector center;
    occ::getCenterOfMass(2, face, center.x, center.y, center.z);
    return std::pair{center, std::sqrt(mass_of(2, face))};
  };
  std::vector<std::pair<std::pair<Vector, double>, std::string>> marks;
  for (const auto& [face, name] : names)
    marks.emplace_back(mark_of(face), name);
  const double tolerance = 1e-5 * model_diagonal();
  gmsh::vectorpair shapes;
  constexpr bool fix = false, sew_faces = true, make_solids = false;
  occ::healShapes(shapes, {}, tolerance, fix, fix, fix, sew_faces, make_solids);
  occ::synchronize();
  check_log("has faces that cannot be sewn. Export it as a solid. Gmsh says:");
  names.clear();
  for (const int face : entities_of_dimension(2)) {
    const auto [center, width] = mark_of(face);
    for (const auto& [mark, name] : marks)
      if (norm(center - mark.first) + std::abs(width - mark.second) < 1e-3 * width)
        names[face] = name;
  }
}

/// The connected sets of curves that have a face on only one side.
std::vector<std::vector<int>> open_loops() {
  std::map<int, int> n_sides;
  for (const int face : entities_of_dimension(2))
    for (const int curve : boundary_of(2, face))
      ++n_sides[curve];
  // A sphere's pole is a curve without length.
  const double shortest = 1e-7 * model_diagonal();
  std::vector<int> open;
  for (const auto& [curve, count] : n_sides)
    if (count == 1 && mass_of(1, curve) > shortest)
      open.push_back(curve);
  std::map<int, std::array<int, 2>> ends;
  for (const int curve : open) {
    std::vector<int> faces, points;
    gmsh::model::getAdjacencies(1, curve, faces, points);
    ends[curve] = {points.at(0), points.back()};
  }
  std::vector<std::vector<int>> loops;
  while (!ends.empty()) {
    std::vector<int>& loop = loops.emplace_back();
    int point = ends.begin()->second[0];
    const auto is_next = [&](const auto& entry) { return entry.second[0] == point || entry.second[1] == point; };
    for (auto next = ends.begin(); next != ends.end(); next = std::find_if(ends.begin(), ends.end(), is_next)) {
      loop.push_back(next->first);
      point = next->second[0] + next->second[1] - point;
      ends.erase(next);
    }
  }
  return loops;
}

/// Points along curves, or on a grid in the parameters of faces.
std::vector<Vector> sample_points(int dim, const std::vector<int>& entities) {
  constexpr int n_samples = 49, n_rows = 7;
  std::vector<Vector> points;
  for (const int entity : entities) {
    std::vector<double> low, high, parameters, values;
    gmsh::model::getParametrizationBounds(dim, entity, low, high);
    for (int i = 0; i < n_samples; ++i) {
      parameters.push_back(low[0] + (high[0] - low[0]) * i / n_samples);
      if (dim == 2)
        parameters.push_back(low[1] + (high[1] - low[1]) * (i % n_rows) / n_rows);
    }
    gmsh::model::getValue(dim, entity, parameters, values);
    for (std::size_t i = 0; i < values.size() / 3; ++i)
      points.push_back(vector_at(values, i));
  }
  return points;
}

/// The loops of each opening: the outer one, then those that lie in its plane and within its extent.
std::vector<std::vector<std::vector<int>>> find_openings() {
  const auto extent = [](const std::vector<int>& loop) {
    Box box;
    for (const Vector& point : sample_points(1, loop))
      box.include(point);
    return box;
  };
  std::vector<std::vector<int>> loops = open_loops();
  std::stable_sort(loops.begin(), loops.end(),
                   [&](const auto& a, const auto& b) { return extent(a).diagonal() > extent(b).diagonal(); });
  std::vector<std::vector<std::vector<int>>> openings;
  for (const std::vector<int>& loop : loops) {
    const auto outer = std::find_if(openings.begin(), openings.end(), [&](const auto& opening) {
      std::vector<int> both = opening[0];
      both.insert(both.end(), loop.begin(), loop.end());
      return extent(both).diagonal() < 1.000001 * extent(opening[0]).diagonal() && is_flat(sample_points(1, both));
    });
    (outer == openings.end() ? openings.emplace_back() : *outer).push_back(loop);
  }
  return openings;
}

/// Does nothing and returns false if a rim is not flat: OpenCASCADE's fillings ripple.
bool cap_shells(FaceNames& names, Remarks& remarks) {
  const auto openings = find_openings();
  if (!std::all_of(openings.begin(), openings.end(),
                   [](const auto& loops) { return is_flat(sample_points(1, loops[0])); }))
    return false;
  const std::vector<int> walls = entities_of_dimension(2);
  std::vector<std::pair<double, int>> caps;
  for (const auto& opening : openings) {
    std::vector<int> wires;
    wires.reserve(opening.size());
    for (const std::vector<int>& loop : opening)
      wires.push_back(occ::addCurveLoop(loop));
    const int cap = occ::addPlaneSurface(wires);
    check_log("has a gap or an opening that cannot be capped. Export it as a solid. Gmsh says:");
    caps.emplace_back(-mass_of(2, cap), cap);
  }
  if (caps.empty())
    return true;
  occ::synchronize();
  std::sort(caps.begin(), caps.end());
  for (const int wall : walls)
    names.try_emplace(wall, "wall");
  for (std::size_t i = 0; i < caps.size(); ++i)
    names[caps[i].second] = opening_name(i);
  // A cap may have copies of its rim's curves.
  if (!open_loops().empty())
    sew(names);
  remarks.notes.push_back(note_on_openings(caps.size()));
  return true;
}

constexpr const char* cad_refusal = "cannot be meshed. Try a smaller 'mesh/size', or mend the model.";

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
