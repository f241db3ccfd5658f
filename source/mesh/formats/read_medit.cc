#include <emapr/mesh/formats/formats.h>

#include <emapr/mesh/formats/raw_elements.h>

#include <algorithm>
#include <cctype>

namespace emapr {
namespace {

bool is_medit_keyword(std::string_view word, std::string_view wanted) {
  return std::equal(word.begin(), word.end(), wanted.begin(), wanted.end(),
                    [](unsigned char a, unsigned char b) { return std::tolower(a) == std::tolower(b); });
}

bool starts_medit_section(std::string_view word) {
  return word.empty() || std::isalpha(static_cast<unsigned char>(word[0])) != 0;
}

std::optional<ElementType> medit_element_type(std::string_view word) {
  using S = ElementShape;
  static constexpr std::pair<std::string_view, ElementType> sections[] = {
      {"Edges", {S::line, 2}},
      {"EdgesP2", {S::line, 3, 2}},
      {"Triangles", {S::triangle, 3}},
      {"TrianglesP2", {S::triangle, 6, 2}},
      {"Quadrilaterals", {S::quadrilateral, 4}},
      {"Quadrangles", {S::quadrilateral, 4}},
      {"QuadrilateralsQ2", {S::quadrilateral, 9, 2}},
      {"Tetrahedra", {S::tetrahedron, 4}},
      {"TetrahedraP2", {S::tetrahedron, 10, 2}},
      {"Pyramids", {S::pyramid, 5}},
      {"PyramidsP2", {S::pyramid, 14, 2}},
      {"PrismsP2", {S::prism, 18, 2}},
      {"Prisms", {S::prism, 6}},
      {"Pentahedra", {S::prism, 6}},
      {"Hexahedra", {S::hexahedron, 8}},
      {"Hexaedra", {S::hexahedron, 8}},
      {"HexahedraQ2", {S::hexahedron, 27, 2}},
  };
  for (const auto& [name, type] : sections)
    if (is_medit_keyword(word, name))
      return type;
  return std::nullopt;
}

/// Gmsh lists the nodes of a second-order cell under the keyword of the first order.
ElementType type_by_row(std::string_view keyword, const ElementType& named, int n_words) {
  for (const char* suffix : {"P2", "Q2"})
    if (const auto curved = medit_element_type(std::string(keyword) + suffix); curved && n_words == curved->n_nodes + 1)
      return *curved;
  return named;
}

void read_medit_vertices(MeshScanner& scanner, int dim, std::vector<Point>& nodes) {
  const int n_nodes = scanner.count();
  // Some writers keep the z column in two dimensions.
  const bool has_z = dim == 3 || scanner.words_on_line() == 4;
  for (int n = 0; n < n_nodes; ++n) {
    const Point position{scanner.real(), scanner.real(), has_z ? scanner.real() : 0};
    nodes.push_back(position);
    scanner.integer();
  }
}

/// Corners, ridges, normals and the like. Some have a text in quotes.
void skip_medit_section(MeshScanner& scanner) {
  while (!starts_medit_section(scanner.peek())) {
    const std::string_view word = scanner.word();
    if (std::count(word.begin(), word.end(), '"') == 1)
      scanner.rest_of_line();
  }
}

} // namespace

bool is_medit(std::string_view head) {
  return is_medit_keyword(MeshScanner(head, true).word(), "MeshVersionFormatted");
}

RawMesh parse_medit(std::string_view text) {
  MeshScanner scanner(text, true);
  std::int64_t dim = 0;
  std::vector<Point> nodes;
  RawElements elements;
  // Many files lack the closing keyword.
  for (auto word = scanner.word(); !is_medit_keyword(word, "End"); word = scanner.word()) {
    if (word.empty() && elements.has_cells())
      break;
    if (word.empty())
      scanner.refuse_as_truncated();
    if (!starts_medit_section(word))
      scanner.refuse("a section has more numbers than its count says");

    if (is_medit_keyword(word, "Dimension")) {
      dim = scanner.integer();
    } else if (is_medit_keyword(word, "Vertices")) {
      if (dim != 2 && dim != 3)
        scanner.refuse("'Dimension 2' or 'Dimension 3' must come before the vertices");
      read_medit_vertices(scanner, static_cast<int>(dim), nodes);
    } else if (const auto type = medit_element_type(word)) {
      const int count = scanner.count();
      elements.read_list(scanner, type_by_row(word, *type, scanner.words_on_line()), count, nodes);
    } else {
      skip_medit_section(scanner);
    }
  }
  return std::move(elements).finish(std::move(nodes));
}

} // namespace emapr
