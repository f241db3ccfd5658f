#include "mesh_checks.h"
#include "mesh_files.h"

#include <emapr/input/text/characters.h>
#include <emapr/mesh/formats/read_mesh.h>
#include <emapr/mesh/measures.h>

#include <pthread.h>

namespace emapr {
namespace {

using ReadGeo = MeshFiles;

const std::string geo_rectangle = R"(// Côté: 2 × 1. Exit on the right.
Point(1) = {0, 0, 0, 0.3}; Point(2) = {2, 0, 0, 0.3}; Point(3) = {2, 1, 0, 0.3}; Point(4) = {0, 1, 0, 0.3};
Line(1) = {1, 2}; Line(2) = {2, 3}; Line(3) = {3, 4}; Line(4) = {4, 1};
Curve Loop(1) = {1:4}; Plane Surface(1) = {1};
)";
const std::string geo_groups = "Physical Curve(\"inlet\", 7) = {4}; Physical Curve(9) = {-2};\n";
const std::string geo_box = R"(SetFactory("OpenCASCADE"); Box(1) = {0, 0, 0, 2, 1, 1}; Mesh.MeshSizeMax = 0.4;
Physical Surface("inlet", 7) = {1}; Physical Surface(9) = {2};
)";

TEST_F(ReadGeo, MeshesInTheDimensionOfTheGeometry) {
  expect_gmsh_box(write(geo_rectangle + geo_groups + "Physical Surface(1) = {1};", "a.geo"), 2);
  expect_gmsh_box(write(geo_box + "Physical Volume(1) = {1};", "a.geo"), 3);
}

// libfabric's EFA provider aborts the job from such a handler.
TEST_F(ReadGeo, RunsNoHandlerOfFork) {
  static int n_forks = 0;
  pthread_atfork([] { ++n_forks; }, nullptr, nullptr);
  EXPECT_EQ(labels_of(read_valid(write(geo_rectangle, "a.geo"))), "0:unnamed");
  EXPECT_EQ(n_forks, 0);
}

TEST_F(ReadGeo, NeedsNoGroups) {
  expect_gmsh_box(write(geo_rectangle + geo_groups, "a.geo"), 2);
  EXPECT_EQ(labels_of(read_valid(write(geo_rectangle, "a.geo"))), "0:unnamed");
}

TEST_F(ReadGeo, LeavesOutARegionThatIsInNoGroup) {
  expect_gmsh_box(write(geo_box + "Box(2) = {5, 0, 0, 1, 1, 1}; Physical Volume(1) = {1};", "a.geo"), 3);
}

TEST_F(ReadGeo, TheScriptMayMeshItself) {
  const auto n_cells = [&](const std::string& ending) {
    return read_valid(write(geo_rectangle + geo_groups + ending, "a.geo")).n_global_cells;
  };
  const std::int64_t plain = n_cells("");
  for (const char* ending : {"Mesh 1;", "Mesh 2;", "Mesh 3;", "Mesh 2; Exit;", "Mesh.ElementOrder = 2;",
                             "Mesh.MshFileVersion = 2.2; Mesh.SaveAll = 1; General.NumThreads = 4;"})
    EXPECT_EQ(n_cells(ending), plain) << ending;
  EXPECT_EQ(n_cells("Mesh 2; RefineMesh;"), 4 * plain);
  expect_gmsh_box(write(geo_box + "Mesh 2;", "a.geo"), 3);
}

TEST_F(ReadGeo, IsCurvedHoweverTheScriptMeshesItself) {
  const std::string disk = R"(SetFactory("OpenCASCADE"); Disk(1) = {0, 0, 0, 1}; Mesh.MeshSizeMax = 0.4;
)";
  for (const char* ending : {"", "Mesh 2;", "Mesh 2; SetOrder 2;", "Mesh 2; Mesh.ElementOrder = 2;",
                             "Mesh.ElementOrder = 2; Mesh 2; RefineMesh;"})
    EXPECT_NEAR(measure(make_mesh(write(disk + ending, "a.geo"), MPI_COMM_SELF, {{}, true})).volume, M_PI, 1e-3)
        << ending;
}

TEST_F(ReadGeo, IncludesFromItsOwnFolderInAnyEncoding) {
  std::filesystem::create_directories(folder / "déjà vu");
  write(geo_rectangle, "shape.geo");
  const std::string script = "Include \"../shape.geo\";\n" + geo_groups;
  for (const std::string& text : {script, "\xEF\xBB\xBF" + replace_all(script, "\n", "\r\n"), as_utf16(script),
                                  replace_all(script, "\n", "\r"), replace_all(script, "{-2}", "\u00A0{−2}")})
    expect_gmsh_box(write(text, "déjà vu/a.geo"), 2);
}

TEST_F(ReadGeo, ReportsErrorsWithTheirText) {
  expect_refusal(write(geo_rectangle + "Pont(5) = {0, 0, 0};\n", "a.geo"), "'a.geo', line 5");
  expect_refusal(write(geo_rectangle + "x = width;", "a.geo"), "Unknown variable 'width'");
  expect_refusal(write(as_utf16("x = 1;\ny = ;\n"), "a.geo"), "'a.geo', line 2");
  expect_refusal(write("Include \"lost.geo\";\n" + geo_rectangle, "a.geo"), "lost.geo");
  expect_refusal(write(geo_rectangle + "é = 1;", "a.geo"), "'é' on line 5");
  expect_refusal(write("Point(1) = {0, 0, 0};", "a.geo"), "no surface");
  expect_refusal(write(replace_all(geo_rectangle, "{1:4}", "{1:3}"), "a.geo"), "Gmsh says");
  write("Exit;\n", "leave.geo");
  expect_refusal(write(geo_rectangle + "Include \"leave.geo\";", "a.geo"), "Remove Exit");
}

TEST_F(ReadGeo, RunsNothingElseAndPrintsNothing) {
  const std::filesystem::path trace = folder / "trace";
  const std::string script = R"(Printf("ran") > ")" + trace.string() + "\";\n";
  write(script, "a.geo.opt");
  testing::internal::CaptureStdout();
  testing::internal::CaptureStderr();
  EXPECT_NO_THROW(make_mesh(write("General.Terminal = 1;\n" + geo_rectangle, "a.geo"), MPI_COMM_WORLD));
  for (const char* name : {"a.msh", "a.geo.txt", "a.geo_unrolled", "a.GEO", "geo"})
    expect_refusal(write(script + geo_rectangle, name), "is not in a format");
  EXPECT_EQ(testing::internal::GetCapturedStdout() + testing::internal::GetCapturedStderr(), "");
  EXPECT_FALSE(std::filesystem::exists(trace));
}

} // namespace
} // namespace emapr
