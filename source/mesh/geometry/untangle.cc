// A cell's map is its straight one plus a displacement D, which the bends give, and it cannot fold while |∇D| < 1. So
// the edges near a folded cell get the bends with the least sum of |∇D|² over the cells' corners. In a thin cell that
// makes the bends equal across it, and lets them fade where the cells are thick.

#include <emapr/mesh/geometry/untangle.h>

#include <emapr/base/text.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/geometry/round_walls.h>
#include <emapr/mesh/topology/edge_numbers.h>
#include <emapr/mesh/topology/neighbours.h>

#include <cinttypes>
#include <numeric>
#include <queue>

namespace emapr {
namespace {

struct MovableEdge {
  Edge ends;
  Point bend, first_bend;
  /// On a surface: the sum of its faces' normals, and that surface's mark. It may slide along a smooth one.
  Point normal;
  int surface = 0;
  bool is_pinned = false;
  bool is_free = false;

  bool is_on_surface() const { return !is_zero(normal); }
  Point free_part(const Point& change) const {
    if (!is_free || is_pinned)
      return {};
    return is_on_surface() ? change - dot(change, normal) / dot(normal, normal) * normal : change;
  }
};

class Untangler {
public:
  Untangler(const PeriodicLinks& links, Mesh& whole)
      : whole_(whole), edges_of_(whole.cells.size()), weights_(whole.cells.size(), 1), around_(whole.vertices.size()),
        reach_(whole.vertices.size(), -1) {
    const EdgeNumbers numbers(whole);
    const auto index = [&](int a, int b) { return static_cast<int>(numbers(a, b) - whole.vertices.size()); };
    for (std::size_t c = 0; c < whole.cells.size(); ++c) {
      const Cell& cell = whole.cells[c];
      const Bends bends = shape_of(whole, cell).bends;
      for_each_edge([&](int a, int b) {
        const int e = edges_of_[c][edge_index(a, b)] = index(cell.vertices[a], cell.vertices[b]);
        edges_.resize(std::max<std::size_t>(edges_.size(), e + 1));
        edges_[e].ends = {cell.vertices[a], cell.vertices[b]};
        edges_[e].bend = edges_[e].first_bend = bends[edge_index(a, b)];
      });
    }
    for (int e = 0; e < static_cast<int>(edges_.size()); ++e) {
      for (const int end : {edges_[e].ends.first, edges_[e].ends.second})
        around_[end].push_back(e);
      // Such a middle node is a mesher's accident.
      if (!(norm(edges_[e].bend) < length(e)))
        edges_[e].bend = {};
    }
    find_surfaces();
    for (const auto& [leader, follower, rotation] : links.edges) {
      const auto& link = links_.emplace_back(
          PeriodicLink<int>{index(leader.first, leader.second), index(follower.first, follower.second), rotation});
      edges_[link.leader].is_pinned = edges_[link.follower].is_pinned =
          edges_[link.leader].is_pinned || edges_[link.follower].is_pinned;
    }
  }

  void run() {
    constexpr int patient_rounds = 4, yielding_rounds = 8;
    constexpr double sound_jacobian = 0.1;
    std::vector<int> poor = cells_where(std::mem_fn(&CellShape::is_tangled));
    for (int round = 0; round < patient_rounds + yielding_rounds && !poor.empty(); ++round) {
      if (round >= patient_rounds)
        shrink_bends(poor, round < patient_rounds + 2 ? 0.5 : 0, std::mem_fn(&MovableEdge::is_on_surface));
      for (const int cell : poor)
        weights_[cell] *= round > 0 && round < patient_rounds ? 4 : 1;
      free_edges_near(poor, 4 << std::min(round, patient_rounds));
      minimize_strain();
      poor = cells_where([&](const CellShape& shape) {
        return round + 1 < patient_rounds ? !shape.has_jacobian_above(sound_jacobian) : shape.is_tangled();
      });
    }
    for (; !poor.empty(); poor = cells_where(std::mem_fn(&CellShape::is_tangled)))
      shrink_bends(poor, 0, [](const MovableEdge&) { return true; });
  }

  void finish(Remarks& remarks) {
    std::int64_t n_changed = 0, n_straightened = 0;
    Point position;
    for (int c = 0; c < static_cast<int>(whole_.cells.size()); ++c) {
      bool has_changed = false, has_lost_shape = false;
      for_each_edge([&](int a, int b) {
        const int e = edges_of_[c][edge_index(a, b)];
        const Point change = edges_[e].bend - edges_[e].first_bend;
        has_changed = has_changed || !is_zero(change);
        has_lost_shape = has_lost_shape || (edges_[e].is_on_surface() &&
                                            !(norm(change - edges_[e].free_part(change)) <= 1e-9 * length(e)));
      });
      set_bends(whole_, whole_.cells[c], shape(c).bends);
      n_changed += has_changed && !has_lost_shape ? 1 : 0;
      if (has_lost_shape && n_straightened++ == 0)
        position = cell_centre(whole_, whole_.cells[c]);
    }
    if (n_changed > 0)
      remarks.notes.push_back(format("Curved edges would fold some cells, so the inner edges of %" PRId64
                                     " cells are bent to suit them.",
                                     n_changed));
    if (n_straightened > 0)
      remarks.warnings.push_back(format("curved edges would fold %" PRId64
                                        " cells, as at %s, so those are straightened, wholly or in part. "
                                        "The boundary is less accurate there. To avoid that, mesh it finer.",
                                        n_straightened, to_string(position, whole_.dim).c_str()));
  }

private:
  template <typename Visit>
  void for_each_edge(const Visit& visit) const {
    for (int b = 0; b <= whole_.dim; ++b)
      for (int a = 0; a < b; ++a)
        visit(a, b);
  }

  double length(int e) const {
    return norm(whole_.vertices[edges_[e].ends.first] - whole_.vertices[edges_[e].ends.second]);
  }

  CellShape shape(int cell) const {
    CellShape shape = shape_of(whole_, whole_.cells[cell]);
    for_each_edge(
        [&](int a, int b) { shape.bends[edge_index(a, b)] = edges_[edges_of_[cell][edge_index(a, b)]].bend; });
    return shape;
  }

  std::vector<int> cells_where(const std::function<bool(const CellShape&)>& is_poor) const {
    std::vector<int> cells;
    for (int cell = 0; cell < static_cast<int>(whole_.cells.size()); ++cell)
      if (const CellShape present = shape(cell); present.is_curved() && is_poor(present))
        cells.push_back(cell);
    return cells;
  }

  // An edge is pinned where surfaces meet or have a kink, and in 2D on all of them.
  void find_surfaces() {
    const auto add = [&](const Side& side, int surface) {
      const Point area = outward_area(whole_, whole_.cells[side.cell], side.face);
      for_each_edge([&](int a, int b) {
        if (a == side.face || b == side.face)
          return;
        MovableEdge& edge = edges_[edges_of_[side.cell][edge_index(a, b)]];
        const Point normal = (dot(area, edge.normal) < 0 ? -1 : 1) / norm(area) * area;
        edge.is_pinned = edge.is_pinned || whole_.dim == 2 ||
                         (edge.is_on_surface() &&
                          (edge.surface != surface || angle_between(normal, edge.normal) > corner_angle / 2));
        edge.normal += normal;
        edge.surface = surface;
      });
    };
    const Neighbours neighbours(whole_);
    neighbours.for_each_outer([&](const Side& side) { add(side, whole_.cells[side.cell].boundary[side.face] + 1); });
    neighbours.for_each_inner([&](const Side& a, const Side& b) {
      if (const Cell& cell = whole_.cells[a.cell];
          cell.surface[a.face] != 0 || cell.region != whole_.cells[b.cell].region)
        add(a, -std::abs(cell.surface[a.face]));
    });
  }

  void shrink_bends(const std::vector<int>& cells, double factor,
                    const std::function<bool(const MovableEdge&)>& yields) {
    std::vector<bool> shrinks(edges_.size());
    for (const int cell : cells)
      for_each_edge([&](int a, int b) {
        const int e = edges_of_[cell][edge_index(a, b)];
        shrinks[e] = yields(edges_[e]);
      });
    // An edge may lie on three periodic sides.
    for (int pass = 0; pass < whole_.dim; ++pass)
      for (const auto& link : links_)
        shrinks[link.leader] = shrinks[link.follower] = shrinks[link.leader] || shrinks[link.follower];
    for (std::size_t e = 0; e < edges_.size(); ++e)
      edges_[e].bend = (shrinks[e] ? factor : 1) * edges_[e].bend;
  }

  // It reaches a multiple of the cells' bends along the edges, and so runs across thin cells but not along them.
  void free_edges_near(const std::vector<int>& cells, double multiple) {
    std::priority_queue<std::pair<double, int>> queue;
    const auto reach = [&](int vertex, double left) {
      if (left >= 0 && left > reach_[vertex])
        queue.emplace(reach_[vertex] = left, vertex);
    };
    for (const int cell : cells)
      for (const Point& bend : shape(cell).bends)
        for (int c = 0; c <= whole_.dim; ++c)
          reach(whole_.cells[cell].vertices[c], multiple * norm(bend));
    while (!queue.empty()) {
      const auto [left, vertex] = queue.top();
      queue.pop();
      for (const int e : around_[vertex]) {
        edges_[e].is_free = true;
        reach(edges_[e].ends.first + edges_[e].ends.second - vertex, left - length(e));
      }
    }
    for (const auto& link : links_)
      edges_[link.leader].is_free = edges_[link.follower].is_free =
          edges_[link.leader].is_free || edges_[link.follower].is_free;
  }

  struct Patch {
    int cell;
    /// The cell's weight times ∇λ_a · ∇λ_b.
    std::array<std::array<double, 4>, 4> metric;
  };

  /// Half the derivative of Σ |∇D|² / 16 by the bends. At corner c, ∇D = 4 Σ_a bend_ca ∇λ_aᵀ.
  std::vector<Point> strain_gradient(const std::vector<Patch>& patches, const std::vector<Point>& bends) const {
    std::vector<Point> gradient(edges_.size());
    for (const auto& [cell, metric] : patches)
      for (int c = 0; c <= whole_.dim; ++c)
        for (int a = 0; a <= whole_.dim; ++a)
          for (int b = 0; a != c && b <= whole_.dim; ++b)
            if (b != c)
              gradient[edges_of_[cell][edge_index(c, a)]] += metric[a][b] * bends[edges_of_[cell][edge_index(c, b)]];
    return allowed_part(std::move(gradient));
  }

  std::vector<Point> allowed_part(std::vector<Point> changes) const {
    for (std::size_t e = 0; e < edges_.size(); ++e)
      changes[e] = edges_[e].free_part(changes[e]);
    for (const auto& [leader, follower, rotation] : links_) {
      changes[leader] = 0.5 * (changes[leader] + rotation.back(changes[follower]));
      changes[follower] = rotation(changes[leader]);
    }
    return changes;
  }

  void minimize_strain() {
    std::vector<Patch> patches;
    std::vector<double> diagonal(edges_.size());
    for (int cell = 0; cell < static_cast<int>(whole_.cells.size()); ++cell) {
      bool is_active = false;
      for_each_edge([&](int a, int b) { is_active = is_active || edges_[edges_of_[cell][edge_index(a, b)]].is_free; });
      if (!is_active)
        continue;
      const std::array<Point, 4> gradients = shape(cell).barycentric_gradients();
      Patch& patch = patches.emplace_back(Patch{cell, {}});
      for (int i = 0; i < 16; ++i)
        patch.metric[i / 4][i % 4] = weights_[cell] * dot(gradients[i / 4], gradients[i % 4]);
      for_each_edge([&](int a, int b) {
        diagonal[edges_of_[cell][edge_index(a, b)]] += patch.metric[a][a] + patch.metric[b][b];
      });
    }
    for (const auto& link : links_)
      diagonal[link.leader] = diagonal[link.follower] = std::max(diagonal[link.leader], diagonal[link.follower]);

    descend(patches, diagonal);
  }

  // Conjugate gradients. Any number of them is a gain, so they stop early on a large mesh.
  void descend(const std::vector<Patch>& patches, const std::vector<double>& diagonal) {
    constexpr int most_iterations = 300;
    std::vector<int> free;
    std::vector<Point> direction(edges_.size());
    for (int e = 0; e < static_cast<int>(edges_.size()); ++e) {
      direction[e] = edges_[e].bend;
      if (edges_[e].is_free)
        free.push_back(e);
    }
    const auto sum = [&](const auto& term) {
      return std::transform_reduce(free.begin(), free.end(), 0.0, std::plus(), term);
    };
    std::vector<Point> gradient = strain_gradient(patches, direction);
    const auto squared_gradient = [&] {
      return sum([&](int e) { return dot(gradient[e], gradient[e]) / diagonal[e]; });
    };
    std::fill(direction.begin(), direction.end(), Point());
    const double first = squared_gradient();
    double square = first, last = first;
    for (int iteration = 0; iteration < most_iterations && square > 1e-10 * first; ++iteration) {
      for (const int e : free)
        direction[e] = square / last * direction[e] - 1 / diagonal[e] * gradient[e];
      const std::vector<Point> image = strain_gradient(patches, direction);
      const double step = square / sum([&](int e) { return dot(direction[e], image[e]); });
      for (const int e : free) {
        edges_[e].bend += step * direction[e];
        gradient[e] += step * image[e];
      }
      last = std::exchange(square, squared_gradient());
    }
  }

  Mesh& whole_;
  std::vector<MovableEdge> edges_;
  std::vector<std::array<int, 6>> edges_of_;
  std::vector<PeriodicLink<int>> links_;
  /// By cell. They grow where it stays poor.
  std::vector<double> weights_;
  /// By vertex: its edges, and how much further the free ones reach from it.
  std::vector<std::vector<int>> around_;
  std::vector<double> reach_;
};

} // namespace

bool has_tangled_cell(const Mesh& mesh) {
  return std::any_of(mesh.cells.begin(), mesh.cells.end(),
                     [&](const Cell& cell) { return cell.is_curved() && shape_of(mesh, cell).is_tangled(); });
}

void untangle(const PeriodicLinks& links, Mesh& whole, Remarks& remarks) {
  EMAPR_ASSERT(whole.is_whole() && whole.has_indices_as_ids() && whole.shape_degree == 2);
  Untangler untangler(links, whole);
  untangler.run();
  untangler.finish(remarks);
}

} // namespace emapr
