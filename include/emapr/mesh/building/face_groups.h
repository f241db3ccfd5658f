#pragma once

#include <emapr/input/matching/match_mesh.h>
#include <emapr/mesh/building/raw_mesh.h>
#include <emapr/mesh/topology/neighbours.h>

// While a mesh is built, its `boundaries` and `surfaces` are both the list of all groups of faces, in any order. So a
// face can pass from one to the other. `settle_groups` ends that.
namespace emapr {

/// Marks the faces of the result of build_cells. A face with several tags takes the one with the fewest faces, as the
/// most specific. But an inner face prefers a group that the case mentions, and then one with outer faces, so that no
/// smaller group opens a wall. Outer faces without a tag form the group `unnamed`, with id 0, and tags with one name
/// form one group.
void mark_groups(const std::vector<RawMesh::Element>& faces, const std::map<int, std::string>& names,
                 const std::map<int, Mention>& mentions, const Neighbours& neighbours, Mesh& whole);

/// Returns its index.
int add_group(const BoundaryLabel& label, Mesh& whole);

/// The outer faces that are in no group.
std::vector<Side> ungrouped_sides(const Mesh& whole);

/// For each group, how many sides of cells it has as a boundary, and how many faces as a surface.
struct GroupSizes {
  explicit GroupSizes(const Mesh& whole);

  std::vector<std::int64_t> on_boundary, inside;
};

/// Leaves the labels as Mesh describes them. The inner faces of a group that is a boundary lose their marks.
void settle_groups(Mesh& whole);

} // namespace emapr
