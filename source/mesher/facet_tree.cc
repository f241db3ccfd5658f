#include "facet_tree.h"

#include <numeric>
#include <optional>

namespace emapr::mesher {
namespace {

constexpr std::array axes{&Vector::x, &Vector::y, &Vector::z};

FacetTree::Nearest nearest_on(const Triangle& t, const Vector& point) {
  const Vector u = t[1] - t[0], v = t[2] - t[0], w = point - t[0], normal = cross(u, v);
  if (const double square = dot(normal, normal); square > 0) {
    const double a = dot(cross(w, v), normal) / square, b = dot(cross(u, w), normal) / square;
    if (a >= 0 && b >= 0 && a + b <= 1)
      return {0, t[0] + (a * u + b * v), {1 - a - b, a, b}, norm(w - a * u - b * v)};
  }
  FacetTree::Nearest best;
  for (int i = 0; i < 3; ++i) {
    const Vector edge = t[(i + 1) % 3] - t[i];
    const double square = dot(edge, edge);
    const double along = square > 0 ? std::clamp(dot(point - t[i], edge) / square, 0.0, 1.0) : 0;
    if (const double distance = norm(point - t[i] - along * edge); distance < best.distance) {
      best = {0, t[i] + along * edge, {}, distance};
      best.weights[i] = 1 - along;
      best.weights[(i + 1) % 3] = along;
    }
  }
  return best;
}

/// Möller and Trumbore's test. Touching counts, but lying in the triangle's plane does not.
std::optional<double> crossing(const Triangle& t, const Vector& from, const Vector& way) {
  const Vector u = t[1] - t[0], v = t[2] - t[0], w = from - t[0], p = cross(way, v), q = cross(w, u);
  const double determinant = dot(u, p);
  if (std::abs(determinant) <= 1e-7 * norm(u) * norm(v) * norm(way))
    return {};
  const double a = dot(w, p) / determinant, b = dot(way, q) / determinant, along = dot(v, q) / determinant;
  constexpr double slack = 1e-11;
  if (std::min({a, b, 1 - a - b, along, 1 - along}) < -slack)
    return {};
  return along;
}

bool meets(const Box& box, const Vector& from, const Vector& way) {
  double enters = 0, leaves = 1;
  for (const auto axis : axes) {
    const double low = box.low.*axis - from.*axis, high = box.high.*axis - from.*axis;
    if (way.*axis != 0) {
      enters = std::max(enters, std::min(low / way.*axis, high / way.*axis));
      leaves = std::min(leaves, std::max(low / way.*axis, high / way.*axis));
    } else if (low > 0 || high < 0)
      return false;
  }
  return enters <= leaves + 1e-9;
}

} // namespace

FacetTree::FacetTree(std::vector<Triangle> triangles) : triangles_(std::move(triangles)), order_(triangles_.size()) {
  std::iota(order_.begin(), order_.end(), 0);
  build(0, order_.size());
}

int FacetTree::build(int begin, int end) {
  const int index = nodes_.size();
  nodes_.emplace_back();
  Node node{{}, begin, end};
  Box centers;
  for (int i = begin; i < end; ++i) {
    centers.include(centroid(triangles_[order_[i]]));
    for (const Vector& corner : triangles_[order_[i]])
      node.box.include(corner);
  }
  constexpr int leaf_size = 4;
  if (end - begin > leaf_size) {
    const Vector extent = centers.high - centers.low;
    const auto axis =
        *std::max_element(axes.begin(), axes.end(), [&](auto a, auto b) { return extent.*a < extent.*b; });
    const auto position = [&](int i) {
      return triangles_[i][0].*axis + triangles_[i][1].*axis + triangles_[i][2].*axis;
    };
    const int middle = (begin + end) / 2;
    std::nth_element(order_.begin() + begin, order_.begin() + middle, order_.begin() + end,
                     [&](int a, int b) { return position(a) < position(b); });
    node.left = build(begin, middle);
    node.right = build(middle, end);
  }
  nodes_[index] = node;
  return index;
}

FacetTree::Nearest FacetTree::nearest(const Vector& point, const std::function<bool(int)>& accepts) const {
  Nearest best;
  search(nodes_[0], point, accepts, best);
  return best;
}

void FacetTree::search(const Node& node, const Vector& point, const std::function<bool(int)>& accepts,
                       Nearest& best) const {
  if (node.left == 0) {
    for (int i = node.begin; i < node.end; ++i)
      if (!accepts || accepts(order_[i]))
        if (const Nearest found = nearest_on(triangles_[order_[i]], point); found.distance < best.distance) {
          best = found;
          best.facet = order_[i];
        }
    return;
  }
  const std::pair left{nodes_[node.left].box.distance(point), node.left};
  const std::pair right{nodes_[node.right].box.distance(point), node.right};
  for (const auto& [distance, child] : {std::min(left, right), std::max(left, right)})
    if (distance < best.distance)
      search(nodes_[child], point, accepts, best);
}

void FacetTree::for_each_crossing(const Vector& from, const Vector& to,
                                  const std::function<void(int, double)>& visit) const {
  const Vector way = to - from;
  for (std::vector<int> pending{0}; !pending.empty();) {
    const Node& node = nodes_[pending.back()];
    pending.pop_back();
    if (!meets(node.box, from, way))
      continue;
    if (node.left != 0)
      pending.insert(pending.end(), {node.left, node.right});
    else
      for (int i = node.begin; i < node.end; ++i)
        if (const std::optional<double> along = crossing(triangles_[order_[i]], from, way))
          visit(order_[i], *along);
  }
}

} // namespace emapr::mesher
