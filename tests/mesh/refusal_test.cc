#include "mesh_files.h"

#include <emapr/base/error.h>

namespace emapr {
namespace {

using MeshRefusal = MeshFiles;

const std::vector<std::string> cube_nodes{"1 0 0 0", "2 1 0 0", "3 1 1 0", "4 0 1 0",
                                          "5 0 0 1", "6 1 0 1", "7 1 1 1", "8 0 1 1"};

TEST_F(MeshRefusal, NoFile) {
  expect_refusal(settings_for("missing.msh"), "does not exist");
  expect_refusal(settings_for("."), "is a folder");
  expect_refusal(write(""), "is empty");
}

TEST_F(MeshRefusal, AnotherFormat) {
  expect_refusal(write("solid part\n", "a.txt"), "ends in .stl");
  expect_refusal(write("points\n", "a.txt"), "usual ending");
  expect_refusal(write("ply\n", "a.ply"), "loses its names");
  expect_refusal(write("<!DOCTYPE html>", "a.vtu"), "a web page");
  expect_refusal(write("$NOD\n"), "format 1");
  expect_refusal(write("\x1F\x8B\x08"), "gunzip");
  expect_refusal(write("$MeshFormat\n3 0 8\n$EndMeshFormat\n"), "2.x, 4.0 or 4.1");
}

TEST_F(MeshRefusal, OnlyTheBoundary) {
  expect_refusal(write(msh2(cube_nodes, {"1 2 1 1 1 2", "1 2 1 1 2 3"})), "Physical Surface");
  expect_refusal(write(msh2(cube_nodes, {"2 2 1 1 1 2 3", "2 2 1 1 1 2 5"})), "Physical Volume");
  const std::string saved = folder / "side.msh";
  EXPECT_ANY_THROW(
      make_mesh(write("SetFactory(\"OpenCASCADE\"); Box(1) = {0, 0, 0, 1, 1, 1}; Physical Surface(1) = {1};"
                      "Mesh 2; Save \"" +
                          saved + "\"; Error(\"saved\");",
                      "side.geo"),
                MPI_COMM_SELF));
  expect_refusal(settings_for("side.msh"), "one flat side of a model with a volume");

  MeshReport report;
  make_mesh(write(msh2(cube_nodes, {"3 2 1 1 1 2 6 5"})), MPI_COMM_SELF, {}, report);
  ASSERT_EQ(report.warnings.size(), 1U);
  EXPECT_NE(report.warnings[0].find("Physical Volume"), std::string::npos);
}

TEST_F(MeshRefusal, FlatCells) {
  expect_refusal(write(msh2({"1 0.1 0.1 0", "2 0.2 0.4 0", "3 0.3 0.7 0"}, {"2 2 1 1 1 2 3"})),
                 "flat cell at (0.2, 0.4)");
  expect_refusal(write(msh2(cube_nodes, {"4 2 1 1 1 2 7 8"})), "flat cell at (0.5, 0.5, 0.5)");
  expect_refusal(write(msh2(cube_nodes, {"2 2 1 1 1 2 2"})), "flat cell");
}

TEST_F(MeshRefusal, CellsThatOverlap) {
  expect_refusal(write(msh2(cube_nodes, {"4 2 1 1 1 3 7 2", "4 2 1 1 1 3 7 4", "4 2 1 1 1 3 7 6"})), "three cells");
  expect_refusal(write(msh2(cube_nodes, {"2 2 1 1 1 2 3", "2 2 1 1 1 2 4"})), "fold over each other at (0.5, 0)");
}

TEST_F(MeshRefusal, DamagedFiles) {
  expect_refusal(write(msh2({"1 0 0 0", "2 nan 0 0", "3 0 1 0"}, {"2 2 1 1 1 2 3"})), "out of range");
  expect_refusal(write(msh2({"1 0 0 0", "2 one 0 0", "3 0 1 0"}, {"2 2 1 1 1 2 3"})), "is damaged");
  expect_refusal(write(msh2(cube_nodes, {"2 2 1 1 1 2 3", "2 2 1 1 1 3 99"})), "is damaged");
}

TEST_F(MeshRefusal, GarbledElements) {
  for (const char* line : {"2 2 1 1 1 2", "2 2 1 1 1 2 3 4", "2 9 1 1 1 2 3", "2 -1 1 1 1 2 3", "2 2 1 1 1 2 x", "2",
                           "2 2 1 1 1 2 -3", "0 2 1 1 1 2 3", "999 2 1 1 1 2 3", "2 99999999999 1 1 1 2 3"})
    expect_refusal(write(msh2(cube_nodes, {line, "2 2 1 1 1 3 4"})), "on line 17");
  expect_refusal(write(msh2({"1 0 0 0", "2 1 0 0", "3 0 1 0", "2 5 5 0"}, {"2 2 1 1 1 2 3"})), "two nodes numbered 2");
}

TEST_F(MeshRefusal, TruncatedFiles) {
  for (const double binary : {0, 1}) {
    const std::string text = contents_of(write_with_gmsh(2, {{"Mesh.Binary", binary}}).file);
    for (const std::size_t length : {std::size_t{12}, text.size() / 3, text.size() - 20})
      expect_refusal(write(text.substr(0, length)), "is truncated");
  }
}

} // namespace
} // namespace emapr
