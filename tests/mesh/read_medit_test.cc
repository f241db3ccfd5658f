#include "mesh_checks.h"
#include "mesh_files.h"

#include <emapr/input/text/characters.h>

namespace emapr {
namespace {

using ReadMedit = MeshFiles;

const std::string medit_square = R"(# A square
MeshVersionFormatted 2
Dimension
2
Vertices
4
0 0 1
1 0 1
1 1 1
0 1 1
Edges 3
1 2 4
2 3 5
3 4 5
Triangles
2
1 2 3 1
1 4 3 2
End
)";

void expect_medit_square(const MeshSettings& settings) {
  const Mesh mesh = read_valid(settings);
  EXPECT_EQ(labels_of(mesh), "0:unnamed 4: 5:");
  expect_measures(mesh, 1, {1, 1, 2});
}

TEST_F(ReadMedit, WhatGmshWrites) {
  for (const int dim : {2, 3}) {
    const Mesh mesh = read_valid(write_with_gmsh(dim, {{"Mesh.SaveElementTagType", 2}}, "gmsh.mesh"));
    EXPECT_EQ(mesh.dim, dim);
    EXPECT_EQ(labels_of(mesh), "0:unnamed 7: 9:");
    expect_measures(mesh, 2, {dim == 2 ? 4.0 : 8.0, 1, 1});
  }
}

TEST_F(ReadMedit, SecondOrderCellsUnderThePlainKeywords) {
  for (const int dim : {2, 3}) {
    const Mesh mesh =
        read_valid(write_with_gmsh(dim, {{"Mesh.SaveElementTagType", 2}, {"Mesh.ElementOrder", 2}}, "gmsh.mesh"));
    expect_measures(mesh, 2, {dim == 2 ? 4.0 : 8.0, 1, 1});
  }
}

TEST_F(ReadMedit, WhatOtherProgramsWrite) {
  const std::vector<std::pair<std::string, std::string>> changes{
      {"End\n", ""},
      {"\nEnd\n", ""},
      {"Vertices", "VERTICES # x, y and a reference"},
      {"Vertices", "Identifier\n\"G=a b; Edges 3\"\nGeometry \"a.gmsh\"\nVertices"},
      {"Edges", "Corners 2\n1\n2\nNormals 1\n-1e-3 .5\nHexahedra 0\nEdges"},
      {"0 0 1\n1 0 1\n1 1 1\n0 1 1", "0 0 7 1\n1 0 7 1\n1 1 7 1\n0 1 7 1"},
      {"0 0 1\n1 0 1", "+0. 0.0D+00 1\n.1E+01 0 1"},
      {"Triangles\n2\n1 2 3 1\n1 4 3 2", "Quadrilaterals 1 1 2 3 4 0"},
      {"Triangles\n2\n1 2 3 1\n1 4 3 2", "Vertices 1\n5 5 0\nTrianglesP2 2\n1 2 3 5 5 5 1\n1 4 3 5 5 5 1"}};
  for (const auto& [from, to] : changes) {
    SCOPED_TRACE(to);
    expect_medit_square(write(replace_all(medit_square, from, to), "a.mesh"));
  }
}

TEST_F(ReadMedit, AnyWayOfSavingText) {
  for (const std::string& text : text_variants(medit_square))
    expect_medit_square(write(text, "a.mesh"));
}

TEST_F(ReadMedit, RefusesWithTheCause) {
  const auto changed = [&](const std::string& from, const std::string& to) {
    return write(replace_all(medit_square, from, to), "a.mesh");
  };
  expect_refusal(changed("1 4 3 2", "1 5 3 2"), "on line 18: an element has the node 5");
  expect_refusal(changed("1 4 3 2", "0 4 3 2"), "the nodes run from 1 to 4");
  expect_refusal(changed("1 1 1\n", "1,5 1 1\n"), "on line 9: it has '1,5' in place of a number with a decimal point");
  expect_refusal(changed("Edges 3", "Edges 2"), "on line 14: a section has more numbers");
  expect_refusal(changed("Edges 3", "Edges 4"), "on line 15: it has 'Triangles'");
  expect_refusal(changed("Dimension\n2", "Dimension\n4"), "'Dimension 2' or 'Dimension 3'");
  expect_refusal(changed("End", "Prisms 1\n1 2 3 4 1 2 0"), "corners coincide");
  expect_refusal(changed("Triangles", "End"), "no cells");
  for (const char* cut : {"0 1 1", "Edges", "Triangles", "4 3 2"})
    expect_refusal(write(medit_square.substr(0, medit_square.find(cut)), "a.mesh"), "truncated");
}

} // namespace
} // namespace emapr
