#include <emapr/mesh/formats/formats.h>

#include <emapr/mesh/formats/raw_elements.h>

namespace emapr {

// The format has no keyword. Its first line counts the nodes, the cells and the boundary faces.
bool is_freefem(std::string_view head) {
  MeshScanner scanner(head, true);
  if (scanner.words_on_line() != 3)
    return false;
  for (int i = 0; i < 3; ++i)
    if (scanner.word().find_first_not_of("0123456789") != std::string_view::npos)
      return false;
  return true;
}

RawMesh parse_freefem(std::string_view text) {
  MeshScanner scanner(text, true);
  const int n_nodes = scanner.count();
  const int n_cells = scanner.count();
  const int n_faces = scanner.count();

  // Only the lengths of the lines tell the dimension.
  const bool has_z = scanner.words_on_line() == 4;
  std::vector<Point> nodes;
  for (int n = 0; n < n_nodes; ++n) {
    scanner.begin_line();
    const Point position{scanner.real(), scanner.real(), has_z ? scanner.real() : 0};
    nodes.push_back(position);
    scanner.integer();
    scanner.end_line();
  }

  constexpr ElementType line{ElementShape::line, 2}, triangle{ElementShape::triangle, 3};
  constexpr ElementType tetrahedron{ElementShape::tetrahedron, 4};
  const bool is_3d = has_z && (n_cells == 0 || scanner.words_on_line() != 4);
  RawElements elements;
  elements.read_list(scanner, is_3d ? tetrahedron : triangle, n_cells, nodes);
  elements.read_list(scanner, is_3d ? triangle : line, n_faces, nodes);
  if (!scanner.word().empty())
    scanner.refuse("it goes on after all that its first line counts");
  return std::move(elements).finish(std::move(nodes));
}

} // namespace emapr
