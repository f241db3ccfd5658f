#include <emapr/mesh/topology/periodic.h>

#include <emapr/base/assert.h>
#include <emapr/base/error.h>
#include <emapr/base/mpi.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/geometry/near_points.h>
#include <emapr/mesh/measures.h>

#include <algorithm>
#include <limits>

namespace emapr {
namespace {

struct SideFace {
  int rank, cell, face;
  bool leads;
  /// Those of the cell.
  std::array<Point, 4> corners;
  Bends bends;
  Point centre;
  /// Outward.
  Point area;

  void move(const RigidMotion& motion) {
    std::transform(corners.begin(), corners.end(), corners.begin(), motion);
    std::transform(bends.begin(), bends.end(), bends.begin(), motion.rotation);
    centre = motion(centre);
    area = motion.rotation(area);
  }
};

class SideMatcher {
public:
  SideMatcher(const Mesh& mesh, const PeriodicPair& pair) : mesh_(mesh), pair_(pair) {
    for (int index = 0; index < static_cast<int>(mesh.cells.size()); ++index)
      for (int face = 0; face <= mesh.dim; ++face)
        if (const Cell& cell = mesh.cells[index];
            cell.boundary[face] == pair.leader || cell.boundary[face] == pair.follower) {
          const CellShape shape = shape_of(mesh, cell);
          faces_.push_back({mpi::rank(mesh.comm), index, face, cell.boundary[face] == pair.leader, shape.corners,
                            shape.bends, face_centre(mesh, cell, face), outward_area(mesh, cell, face)});
        }
    // It allows for files with six digits.
    double shortest = std::numeric_limits<double>::infinity();
    for (const SideFace& side : faces_)
      for (int c = 0; c <= mesh.dim; ++c)
        shortest = std::min(shortest, norm(side.corners[c] - side.corners[(c + 1) % (mesh.dim + 1)]));
    const Bounds box = bounds(mesh);
    tolerance_ = std::min(1e-5 * norm(box.upper - box.lower), 1e-2 * mpi::min(shortest, mesh.comm));
  }

  /// The one that joins the corners of the two sides' bounding boxes.
  RigidMotion translation() const {
    constexpr double infinity = std::numeric_limits<double>::infinity();
    std::array<Point, 2> lowest{Point(infinity, infinity, infinity), Point(infinity, infinity, infinity)};
    for (const SideFace& side : faces_)
      for (int c = 0; c <= mesh_.dim; ++c)
        for (int axis = 0; axis < 3 && c != side.face; ++axis)
          lowest[side.leads ? 0 : 1][axis] = std::min(lowest[side.leads ? 0 : 1][axis], side.corners[c][axis]);
    RigidMotion motion;
    for (int axis = 0; axis < 3; ++axis)
      motion.translation[axis] = mpi::min(lowest[1][axis], mesh_.comm) - mpi::min(lowest[0][axis], mesh_.comm);
    return motion;
  }

  std::optional<RigidMotion> rotation() const { return turn_between(moments(true), moments(false), mesh_.dim); }

  /// Looks for the partners of this rank's faces on both sides, and tells whether all ranks found all.
  bool match(const RigidMotion& motion, bool needs_opposed_normals = true) {
    motion_ = motion;
    std::vector<std::vector<PeriodicFace>> replies(mpi::size(mesh_.comm));
    const std::vector<SideFace> met = meet();
    std::vector<Point> centres(met.size());
    std::transform(met.begin(), met.end(), centres.begin(), [](const SideFace& side) { return side.centre; });
    for_each_near_pair(
        centres, [&](int) { return tolerance_; },
        [&](int a, int b) {
          if (met[a].leads == met[b].leads || (needs_opposed_normals && dot(met[a].area, met[b].area) > 0))
            return;
          reply_if_matched(met[a], met[b], replies);
          reply_if_matched(met[b], met[a], replies);
        });
    found_.clear();
    for (const auto& from_rank : mpi::exchange(replies, mesh_.comm))
      found_.insert(found_.end(), from_rank.begin(), from_rank.end());
    std::sort(found_.begin(), found_.end(), comes_first);
    return !mpi::any(first_unmatched() != faces_.end(), mesh_.comm);
  }

  /// Of the last match.
  const RigidMotion& motion() const { return motion_; }
  const std::vector<PeriodicFace>& found() const { return found_; }

  /// Collective, after a match that failed.
  void refuse() {
    for (SideFace& side : faces_)
      side.bends = {};
    if (match(motion_))
      pair_.origin.refuse("the periodic sides have the same corners, but their edges are curved otherwise. Make one "
                          "side a periodic copy of the other, or mesh it with cells of order 1.");
    agree_on_errors(mesh_.comm, [&] {
      const auto side = first_unmatched();
      if (side == faces_.end())
        return;
      const auto name = [&](bool leads) {
        return quote(mesh_.boundaries[leads ? pair_.leader : pair_.follower].name_or_id());
      };
      const std::string turn = motion_.rotation.is_identity()
                                   ? ""
                                   : format(" Their normals do not oppose, so they were turned by %.4g degrees.",
                                            motion_.rotation.angle() * 180 / M_PI);
      pair_.origin.refuse(format(
          "the periodic sides do not match: the face of %s with its centre at the point %s has no partner on %s at "
          "%s.%s The two sides need the same faces, moved by one vector or turned about one axis, with the fluid on "
          "opposite sides. In Gmsh, 'Periodic Curve' or 'Periodic Surface' makes them so.",
          name(side->leads).c_str(), to_string(side->centre, mesh_.dim).c_str(), name(!side->leads).c_str(),
          to_string((side->leads ? motion_ : motion_.inverse())(side->centre), mesh_.dim).c_str(), turn.c_str()));
    });
  }

private:
  static bool comes_first(const PeriodicFace& a, const PeriodicFace& b) {
    return std::pair(a.cell, a.face) < std::pair(b.cell, b.face);
  }

  std::vector<SideFace>::const_iterator first_unmatched() const {
    return std::find_if(faces_.begin(), faces_.end(), [&](const SideFace& side) {
      return !std::binary_search(found_.begin(), found_.end(), PeriodicFace{side.cell, side.face, 0, 0, 0, {}},
                                 comes_first);
    });
  }

  SideMoments moments(bool leads) const {
    std::vector<double> sums(7);
    for (const SideFace& side : faces_) {
      if (side.leads != leads)
        continue;
      for (int c = 0; c < 3; ++c) {
        sums[c] += norm(side.area) * side.centre[c];
        sums[3 + c] += side.area[c];
      }
      sums[6] += norm(side.area);
    }
    mpi::sum_each(sums, mesh_.comm);
    return {1 / sums[6] * Point(sums[0], sums[1], sums[2]), {sums[3], sums[4], sums[5]}};
  }

  // The follower's faces are moved onto the leader, and all meet on a rank that their centre chooses. A follower near
  // the edge of a slab goes to both ranks.
  std::vector<SideFace> meet() const {
    const int n_ranks = mpi::size(mesh_.comm);
    const auto host = [&](double coordinate) {
      return static_cast<int>((std::llround(coordinate / (100 * tolerance_)) % n_ranks + n_ranks) % n_ranks);
    };
    const RigidMotion back = motion_.inverse();
    std::vector<std::vector<SideFace>> outgoing(n_ranks);
    for (SideFace side : faces_) {
      if (!side.leads)
        side.move(back);
      const double coordinate = skew_coordinate(side.centre);
      const double margin = side.leads ? 0 : tolerance_;
      outgoing[host(coordinate - margin)].push_back(side);
      if (host(coordinate + margin) != host(coordinate - margin))
        outgoing[host(coordinate + margin)].push_back(side);
    }
    std::vector<SideFace> met;
    for (const auto& from_rank : mpi::exchange(outgoing, mesh_.comm))
      met.insert(met.end(), from_rank.begin(), from_rank.end());
    return met;
  }

  void reply_if_matched(const SideFace& a, const SideFace& b, std::vector<std::vector<PeriodicFace>>& replies) const {
    PeriodicFace link{a.cell, a.face, b.rank, b.cell, b.face, {b.face, b.face, b.face, b.face}};
    for (int c = 0; c <= mesh_.dim; ++c) {
      if (c == a.face)
        continue;
      for (int other = 0; other <= mesh_.dim; ++other)
        if (other != b.face && norm(a.corners[c] - b.corners[other]) <= tolerance_)
          link.other_corner[c] = other;
      if (link.other_corner[c] == b.face)
        return;
      for (int end = 0; end < c; ++end)
        if (end != a.face && norm(a.bends[edge_index(end, c)] -
                                  b.bends[edge_index(link.other_corner[end], link.other_corner[c])]) > tolerance_)
          return;
    }
    replies[a.rank].push_back(link);
  }

  const Mesh& mesh_;
  const PeriodicPair& pair_;
  std::vector<SideFace> faces_;
  double tolerance_ = 0;
  RigidMotion motion_;
  std::vector<PeriodicFace> found_;
};

} // namespace

// A rotation moves both the centre and the area vector across its axis.
std::optional<RigidMotion> turn_between(const SideMoments& leader, const SideMoments& follower, int dim) {
  const Point change = -1 * follower.area - leader.area;
  const Point shift = follower.centre - leader.centre;
  const Point axis = dim == 2 ? Point(0, 0, 1) : cross(shift, change);
  if (!(norm(change) > 1e-4 * norm(leader.area)) || (dim == 3 && !(norm(axis) > 1e-6 * norm(shift) * norm(change))))
    return std::nullopt;
  const Rotation rotation = rotation_between(leader.area, -1 * follower.area, 1 / norm(axis) * axis);
  return RigidMotion{follower.centre - rotation(leader.centre), rotation};
}

bool join_periodic_sides(const std::vector<PeriodicPair>& pairs, Mesh& mesh) {
  bool normals_oppose = true;
  for (const PeriodicPair& pair : pairs) {
    EMAPR_ASSERT(pair.leader != pair.follower);
    EMAPR_ASSERT(mesh.periodic_sign(pair.leader) == 0 && mesh.periodic_sign(pair.follower) == 0);
    SideMatcher matcher(mesh, pair);
    if (!matcher.match(matcher.translation())) {
      if (mesh.rules == MeshRules::first && matcher.match(matcher.translation(), false))
        normals_oppose = false;
      else if (const auto rotation = matcher.rotation(); !rotation || !matcher.match(*rotation))
        matcher.refuse();
    }
    mesh.periodic_faces.insert(mesh.periodic_faces.end(), matcher.found().begin(), matcher.found().end());
    mesh.periodic_sides.resize(mesh.boundaries.size());
    mesh.periodic_sides[pair.leader] = {matcher.motion(), 1, pair.follower};
    mesh.periodic_sides[pair.follower] = {matcher.motion().inverse(), -1, pair.leader};
  }
  return normals_oppose;
}

} // namespace emapr
