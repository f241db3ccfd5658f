#include <emapr/mesh/building/build_mesh.h>

#include <emapr/base/orders.h>
#include <emapr/base/text.h>
#include <emapr/input/limits.h>
#include <emapr/input/matching/boundary_names.h>
#include <emapr/mesh/building/face_groups.h>
#include <emapr/mesh/building/inner_walls.h>
#include <emapr/mesh/building/raw_cells.h>
#include <emapr/mesh/building/raw_tags.h>
#include <emapr/mesh/building/seams.h>
#include <emapr/mesh/building/smooth_sides.h>
#include <emapr/mesh/building/solids.h>
#include <emapr/mesh/measures.h>
#include <emapr/mesh/topology/pieces.h>

#include <cinttypes>
#include <numeric>

namespace emapr {
namespace {

template <typename Question>
auto ask_case(const Question& question) {
  try {
    return question();
  } catch (const InputError& error) {
    throw CaseMismatch(error.what());
  }
}

/// The steps from a file's cells to the domain that the case means.
class DomainBuilder {
public:
  DomainBuilder(RawMesh& raw, const MeshIntent& intent, MeshReport& report)
      : raw_(raw), intent_(intent), settings_(intent.settings), report_(report) {}

  Mesh build() && {
    lay_flat(raw_);
    static_cast<Remarks&>(report_) = raw_.remarks;
    if (raw_.is_part && !is_read_as_before("one file of a partitioned mesh passes for all of it"))
      throw InputError("is one file of a partitioned mesh, and has only a part of the domain. Save all partitions in "
                       "one file (in Gmsh, without -part_split); emapr makes its own partition.");
    if (raw_.has_other_curves && !raw_.bends.empty() && is_read_as_before("its curved cells are straight"))
      raw_.bends = {};
    split({});
    join_seams();
    if (const auto position = find_touching_face(whole_); position && intent_.rules != MeshRules::first)
      report_.warnings.push_back("parts of the mesh touch or overlap at " + to_string(*position, whole_.dim) +
                                 ", but their faces differ, so those are boundaries and no fluid crosses them. To join "
                                 "the parts, mesh them together (in Gmsh, after BooleanFragments).");
    const Remarks so_far = report_;
    const auto is_simplex = [](const RawMesh::Element& cell) { return cell.shape == ElementShape::tetrahedron; };
    const bool has_quadrilaterals = raw_.dim == 3 && !std::all_of(raw_.cells.begin(), raw_.cells.end(), is_simplex);
    choose_domain();
    // Only now are the periodic sides known. Turned ones need their quadrilaterals cut alike.
    if (const auto links = turned_vertices(has_quadrilaterals ? pairs() : std::vector<PeriodicPair>(), whole_);
        !links.empty()) {
      static_cast<Remarks&>(report_) = so_far;
      split(links);
      choose_domain();
    }
    neighbours_.reset();
    raw_ = {};
    // The ids of unused nodes would leave gaps.
    std::iota(whole_.vertex_ids.begin(), whole_.vertex_ids.end(), 0);
    find_pieces(whole_);
    if (whole_.n_pieces > limits::mesh_pieces)
      throw InputError(format("has %d parts that no face connects, and the limit is %d. Merge the nodes that coincide.",
                              whole_.n_pieces, limits::mesh_pieces));
    if (has_inner_walls_ || whole_.n_pieces > 1) {
      const std::vector<PeriodicPair> joined = pairs();
      const PeriodicLinks links = has_inner_walls_ && whole_.dim == 3
                                      ? ask_case([&] { return periodic_links(joined, whole_); })
                                      : PeriodicLinks();
      whole_ = separate_sides(whole_, links.edges, vertex_ranks(whole_.vertices, turned_vertices(joined, whole_)));
    }
    return std::move(whole_);
  }

private:
  /// Call it where the present rules would do something new.
  bool is_read_as_before(const std::string& outcome) {
    if (intent_.rules == MeshRules::first)
      report_.old_readings.push_back(outcome);
    return intent_.rules == MeshRules::first;
  }

  std::vector<PeriodicPair> pairs() const {
    if (settings_ == nullptr)
      return {};
    return ask_case([&] { return periodic_pairs(*settings_, whole_.boundaries, whole_.left_out); });
  }

  /// A region that a title names keeps its cells, even those that a smaller one has too.
  std::map<int, int> region_claims() const {
    std::map<int, int> claims;
    if (settings_ != nullptr && !settings_->regions.empty())
      for (const int id :
           ask_case([&] { return titled_regions(*settings_, labels_of_tags(raw_.region_names, raw_.cells)); }))
        claims[id] = 1;
    return claims;
  }

  std::vector<Mention> mentions(const std::vector<BoundaryLabel>& labels) const {
    return settings_ != nullptr ? ask_case([&] { return mentions_of(*settings_, labels); })
                                : std::vector<Mention>(labels.size());
  }

  std::map<int, Mention> mentions_by_tag() const {
    const std::vector<BoundaryLabel> labels = labels_of_tags(raw_.boundary_names, raw_.faces);
    std::map<int, Mention> by_tag;
    auto label = labels.begin();
    for (const Mention mention : mentions(labels))
      by_tag[label++->id] = mention;
    return by_tag;
  }

  void split(const std::vector<PeriodicLink<int>>& links) {
    whole_ = {};
    whole_ = build_cells(raw_, vertex_ranks(raw_.nodes, links), region_claims(),
                         intent_.fit.gap > 0 ? limits::wall_degree : limits::shape_degree(raw_.dim, intent_.order));
    whole_.rules = intent_.rules;
    neighbours_.emplace(whole_);
    neighbours_->for_each_inner([&](const Side& a, const Side& b) {
      const Cell& cell = whole_.cells[a.cell];
      if (dot(outward_area(whole_, cell, a.face), outward_area(whole_, whole_.cells[b.cell], b.face)) > 0)
        throw InputError("has two cells that fold over each other at " +
                         to_string(face_centre(whole_, cell, a.face), whole_.dim) +
                         ". Mend the geometry there, or mesh it again with smaller cells.");
    });
    mark_groups(raw_.faces, raw_.boundary_names, mentions_by_tag(), *neighbours_, whole_);
  }

  void join_seams() {
    const Seams seams(whole_);
    if (seams.n_faces == 0 || is_read_as_before("a seam of coincident faces is a boundary"))
      return;
    report_.warnings.push_back(format("the mesh has a seam of %" PRId64 " coincident faces in no group, as at %s. It "
                                      "is joined. If it is a wall, put it in a group.",
                                      seams.n_faces, to_string(seams.position, whole_.dim).c_str()));
    seams.join(raw_);
    split({});
  }

  void choose_domain() {
    const std::vector<RegionSettings> regions =
        settings_ != nullptr ? ask_case([&] { return settings_by_region(*settings_, whole_.regions); })
                             : std::vector<RegionSettings>(whole_.regions.size());
    number_sides(regions);
    choose_regions(regions);
    raise_inner_walls();
    settle_groups(whole_);
  }

  /// For a mesh without groups, if the case has names for it beside those of its solids.
  void number_sides(const std::vector<RegionSettings>& regions) {
    std::vector<BoundaryLabel> known = whole_.boundaries;
    std::set<int> named_solids;
    for (std::size_t r = 0; r < regions.size(); ++r)
      if (regions[r].type == RegionType::solid) {
        known.push_back({RawMesh::untagged, boundary_name_of_solid(whole_.regions[r])});
        if (mentions({known.back()}).front() != Mention::none)
          named_solids.insert(whole_.regions[r].id);
      }
    const auto has_names = [&] { return names_other_boundary(*settings_, known); };
    if (!raw_.faces.empty() || !(settings_ != nullptr ? ask_case(has_names) : intent_.numbers_sides))
      return;
    const bool are_numbered = std::any_of(raw_.sides.begin(), raw_.sides.end(), [&](const RawMesh::Element& side) {
      return side.tag != raw_.sides.front().tag;
    });
    mark_groups(are_numbered ? raw_.sides : smooth_sides(whole_, *neighbours_), {}, {}, *neighbours_, whole_);
    neighbours_->for_each_inner([&](const Side& a, const Side& b) {
      if (named_solids.count(whole_.cells[a.cell].region) + named_solids.count(whole_.cells[b.cell].region) > 0)
        whole_.cells[a.cell].surface[a.face] = whole_.cells[b.cell].surface[b.face] = 0;
    });
    report_.notes.push_back(format("The mesh has no groups of faces, so its sides go by %s.",
                                   !are_numbered     ? "numbers from the largest to the smallest, between sharp edges"
                                   : whole_.dim == 2 ? "the numbers of their curves"
                                                     : "the numbers of their surfaces"));
  }

  void choose_regions(const std::vector<RegionSettings>& settings) {
    std::map<int, MeshReport::Region> regions;
    std::set<int> solids;
    for (std::size_t r = 0; r < settings.size(); ++r) {
      regions[whole_.regions[r].id] = {whole_.regions[r], settings[r].type};
      if (settings[r].type == RegionType::solid)
        solids.insert(whole_.regions[r].id);
    }
    for (const Cell& cell : whole_.cells) {
      ++regions[cell.region].n_cells;
      regions[cell.region].volume += cell_volume(whole_, cell);
    }
    report_.regions.clear();
    for (const auto& [id, region] : regions)
      report_.regions.push_back(region);
    if (settings_ != nullptr && settings_->regions.empty() && regions.size() > 1)
      report_.warnings.push_back("the mesh has the regions " + list_of_boundaries(whole_.regions) +
                                 ", and all are solved as fluid. Give each its type in the subsection 'regions'.");
    if (solids.empty())
      return;
    mark_solids(*neighbours_, solids, whole_);
    if (settings_->physics.has_heat())
      return;
    whole_ = without_solids(whole_);
    neighbours_.emplace(whole_);
  }

  void raise_inner_walls() {
    const InnerGroups groups(whole_, *neighbours_, mentions(whole_.surfaces));
    const auto list = [&](const std::vector<int>& indices) {
      std::vector<BoundaryLabel> labels(indices.size());
      std::transform(indices.begin(), indices.end(), labels.begin(), [&](int g) { return whole_.surfaces[g]; });
      return list_of_boundaries(labels);
    };
    if (!groups.unnamed.empty() && settings_ != nullptr)
      report_.notes.push_back("Fluid crosses the faces of " + list(groups.unnamed) +
                              ", which lie inside the mesh. To make them a wall, name them in a boundary condition.");
    if (!groups.cutting.empty())
      report_.warnings.push_back("the inner faces of " + list(groups.cutting) +
                                 " would cut the domain apart, so they stay open, and only the outer ones are a "
                                 "boundary. To make them a wall, give them a group of their own.");
    if (groups.walls.empty() || is_read_as_before("fluid crosses the inner faces of " + list(groups.walls)))
      return;
    report_.notes.push_back("The inner faces of " + list(groups.walls) + " are a boundary with two sides.");
    mark_inner_walls(groups.walls, whole_);
    has_inner_walls_ = true;
  }

  RawMesh& raw_;
  const MeshIntent& intent_;
  const Case* settings_;
  MeshReport& report_;
  Mesh whole_;
  std::optional<Neighbours> neighbours_;
  bool has_inner_walls_ = false;
};

} // namespace

Mesh build_mesh(RawMesh raw, const MeshIntent& intent, MeshReport& report) {
  return DomainBuilder(raw, intent, report).build();
}

} // namespace emapr
