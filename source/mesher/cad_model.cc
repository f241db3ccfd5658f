#include "cad_model.h"
#include "nodes.h"

#include <array>
#include <filesystem>
#include <regex>
#include <set>
#include <sstream>

namespace emapr::mesher {
namespace {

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

} // namespace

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
  } else if (format != "brep") {
    remarks.warnings.emplace_back("the file has no unit of length that emapr knows, so OpenCASCADE converts it to "
                                  "millimetres. Check the mesh's size, and set 'mesh/scale'.");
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

gmsh::vectorpair with_dimension(int dim, const std::vector<int>& tags) {
  gmsh::vectorpair entities;
  for (const int tag : tags)
    entities.emplace_back(dim, tag);
  return entities;
}

} // namespace emapr::mesher
