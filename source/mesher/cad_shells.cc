#include "cad_shells.h"
#include "surface.h"

#include <algorithm>
#include <array>

namespace emapr::mesher {
namespace {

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

} // namespace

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

} // namespace emapr::mesher
