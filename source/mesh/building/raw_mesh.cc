#include <emapr/mesh/building/raw_mesh.h>

namespace emapr {

const ShapeTopology& topology_of(ElementShape shape) {
  // clang-format off
  static const std::array<ShapeTopology, 8> table{{
      {0, 1, {}},
      {1, 2, {{0, 1}}},
      {2, 3, {{0, 1}, {1, 2}, {2, 0}}},
      {2, 4, {{0, 1}, {1, 2}, {2, 3}, {3, 0}}},
      {3, 4, {{0, 1}, {1, 2}, {2, 0}, {3, 0}, {3, 2}, {3, 1}},
             {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {3, 1, 2}}},
      {3, 5, {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 4}, {2, 3}, {2, 4}, {3, 4}},
             {{0, 1, 4}, {3, 0, 4}, {1, 2, 4}, {2, 3, 4}, {0, 3, 2, 1}}},
      {3, 6, {{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 4}, {2, 5}, {3, 4}, {3, 5}, {4, 5}},
             {{0, 2, 1}, {3, 4, 5}, {0, 1, 4, 3}, {0, 3, 5, 2}, {1, 2, 5, 4}}},
      {3, 8, {{0, 1}, {0, 3}, {0, 4}, {1, 2}, {1, 5}, {2, 3}, {2, 6}, {3, 7}, {4, 5}, {4, 7}, {5, 6}, {6, 7}},
             {{0, 3, 2, 1}, {0, 1, 5, 4}, {0, 4, 7, 3}, {1, 2, 6, 5}, {2, 3, 7, 6}, {4, 5, 6, 7}}},
  }};
  // clang-format on
  return table[static_cast<int>(shape)];
}

void EdgeBends::set(int a, int b, const Point& bend) {
  if (is_zero(bend))
    bends_.erase(key(a, b));
  else
    bends_[key(a, b)] = bend;
}

void EdgeBends::transform(const std::function<Point(const Point&)>& new_bend, const std::function<int(int)>& new_node) {
  // Where two edges become one, the result must not depend on the order of a hash table.
  const std::map<std::uint64_t, Point> sorted(bends_.begin(), bends_.end());
  bends_.clear();
  for (const auto& [ends, bend] : sorted)
    set(new_node(static_cast<int>(ends >> 32U)), new_node(static_cast<int>(ends & 0xFFFFFFFFU)), new_bend(bend));
}

} // namespace emapr
