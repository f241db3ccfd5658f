#include <emapr/checkpoint/nearby_cells.h>

#include <emapr/base/assert.h>
#include <emapr/base/rendezvous.h>
#include <emapr/checkpoint/stored_mesh.h>
#include <emapr/mesh/parallel/cell_blocks.h>

#include <limits>

namespace emapr {
namespace {

/// Two meshes of a curved wall differ a little, so a cell's polynomials are continued by this share of its height.
constexpr double reach_beyond_cell = 0.25;

constexpr double far_away = std::numeric_limits<double>::max();
constexpr Bounds no_bounds{{far_away, far_away, far_away}, {-far_away, -far_away, -far_away}};

bool overlap(const Bounds& a, const Bounds& b) {
  for (int axis = 0; axis < 3; ++axis)
    if (a.lower[axis] > b.upper[axis] || b.lower[axis] > a.upper[axis])
      return false;
  return true;
}

std::vector<Bounds> bounds_of_ranks(const Mesh& mesh) {
  Bounds own = no_bounds;
  for (const Cell& cell : mesh.cells) {
    const Bounds box = shape_of(mesh, cell).bounds(0);
    own.widen(box.lower);
    own.widen(box.upper);
  }
  return mpi::gather_all(own, mesh.comm);
}

// The cells share no vertices, and come in the order of their global numbers.
Mesh gather_nearby(const Checkpoint& checkpoint, const Mesh& target, std::vector<std::vector<std::size_t>>& sent) {
  EMAPR_ASSERT(checkpoint.dim == target.dim);
  const std::vector<CellShape> shapes = stored_shapes(checkpoint, target.comm);
  const std::vector<Bounds> ranks = bounds_of_ranks(target);
  // The corners, the bends and the details of each cell in turn.
  std::vector<std::vector<Point>> outgoing(ranks.size());
  for (std::size_t cell = 0; cell < shapes.size(); ++cell) {
    const CellShape& shape = shapes[cell];
    const Bounds box = shape.bounds(reach_beyond_cell);
    for (std::size_t rank = 0; rank < ranks.size(); ++rank)
      if (std::vector<Point>& points = outgoing[rank]; overlap(box, ranks[rank])) {
        sent[rank].push_back(cell);
        points.insert(points.end(), shape.corners.begin(), shape.corners.end());
        points.insert(points.end(), shape.bends.begin(), shape.bends.end());
        points.insert(points.end(), shape.details.begin(), shape.details.end());
      }
  }
  Mesh mesh;
  mesh.dim = checkpoint.dim;
  mesh.shape_degree = static_cast<int>(mpi::max(shapes.empty() ? 2 : shapes.front().degree(), target.comm));
  for (const std::vector<Point>& points : mpi::exchange(outgoing, target.comm))
    for (auto next = points.begin(); next != points.end();) {
      CellShape shape{
          mesh.dim, {}, {}, Details(mesh.shape_degree > 2 ? lattice(mesh.dim, mesh.shape_degree).size() : 0)};
      const auto take = [&](auto& list) {
        for (Point& point : list)
          point = *next++;
      };
      take(shape.corners);
      take(shape.bends);
      take(shape.details);
      add_loose_cell(shape, mesh);
    }
  return mesh;
}

} // namespace

NearbyCells::NearbyCells(const Checkpoint& checkpoint, const Mesh& target)
    : comm_(target.comm), sent_(mpi::size(comm_)), mesh_(gather_nearby(checkpoint, target, sent_)),
      basis_(checkpoint.sizes()), within_(mesh_, 1e-9), beside_(mesh_, reach_beyond_cell) {}

Vector NearbyCells::fetch(const Vector& block, int width) const {
  return send_cell_values(block, width, sent_, comm_);
}

std::optional<NearbyCells::Site> NearbyCells::find(const Point& x) const {
  std::vector<PointLocator::Place> places = within_.near(x);
  if (places.empty())
    places = beside_.near(x);
  // Ties go to the lowest number, on any number of ranks.
  const auto best = std::min_element(places.begin(), places.end(), [](const auto& a, const auto& b) {
    return std::pair(a.distance, a.cell) < std::pair(b.distance, b.cell);
  });
  if (best == places.end())
    return std::nullopt;
  return Site{static_cast<std::size_t>(best->cell), basis_.velocity(best->reference)};
}

} // namespace emapr
