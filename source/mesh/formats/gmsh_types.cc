#include <emapr/mesh/formats/gmsh_types.h>

namespace emapr {
namespace {

/// For each shape, the numbers of its types by rising order, and how many nodes each has. The incomplete ones follow.
std::map<int, ElementType> gmsh_type_table() {
  std::map<int, ElementType> table;
  const auto add = [&](ElementShape shape, int order, std::initializer_list<std::pair<int, int>> types) {
    for (const auto& [number, n_nodes] : types)
      table[number] = {shape, n_nodes, order++};
  };
  using S = ElementShape;
  add(S::point, 1, {{15, 1}});
  add(S::line, 1, {{1, 2}, {8, 3}, {26, 4}, {27, 5}, {28, 6}, {62, 7}, {63, 8}, {64, 9}, {65, 10}, {66, 11}});
  add(S::triangle, 1, {{2, 3}, {9, 6}, {21, 10}, {23, 15}, {25, 21}, {42, 28}, {43, 36}, {44, 45}, {45, 55}, {46, 66}});
  add(S::triangle, 3, {{20, 9}, {22, 12}, {24, 15}, {52, 18}, {53, 21}, {54, 24}, {55, 27}, {56, 30}});
  add(S::quadrilateral, 1, {{3, 4}, {10, 9}, {36, 16}, {37, 25}, {38, 36}, {47, 49}, {48, 64}, {49, 81}, {50, 100}});
  add(S::quadrilateral, 2, {{16, 8}, {39, 12}, {40, 16}, {41, 20}, {57, 24}, {58, 28}, {59, 32}, {60, 36}});
  add(S::tetrahedron, 1, {{4, 4}, {11, 10}, {29, 20}, {30, 35}, {31, 56}, {71, 84}, {72, 120}, {73, 165}, {74, 220}});
  add(S::tetrahedron, 3, {{137, 16}, {32, 22}, {33, 28}, {79, 34}, {80, 40}, {81, 46}, {82, 52}});
  add(S::pyramid, 1, {{7, 5}, {14, 14}, {118, 30}, {119, 55}, {120, 91}, {121, 140}});
  add(S::pyramid, 2, {{19, 13}});
  add(S::prism, 1, {{6, 6}, {13, 18}, {90, 40}, {91, 75}, {106, 126}, {107, 196}});
  add(S::prism, 2, {{18, 15}});
  add(S::hexahedron, 1, {{5, 8}, {12, 27}, {92, 64}, {93, 125}, {94, 216}, {95, 343}});
  add(S::hexahedron, 2, {{17, 20}});
  return table;
}

} // namespace

std::optional<ElementType> gmsh_element_type(int number) {
  static const std::map<int, ElementType> table = gmsh_type_table();
  const auto found = table.find(number);
  return found == table.end() ? std::nullopt : std::optional(found->second);
}

} // namespace emapr
