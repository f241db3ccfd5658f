#include "mesh_files.h"

#include <emapr/base/error.h>
#include <emapr/mesh/building/build_mesh.h>
#include <emapr/mesh/formats/formats.h>

#include <random>

namespace emapr {
namespace {

using GarbledFiles = MeshFiles;

/// Anything but a mesh or an InputError fails the test.
bool is_refused(const std::string& bytes) {
  try {
    MeshReport report;
    const Mesh mesh = build_mesh(parse_mesh(bytes), {nullptr, MeshRules::present, true}, report);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

TEST_F(GarbledFiles, AreReadOrRefused) {
  std::mt19937 random(1);
  const std::string likely_bytes("0123456789- \n\xFF\x7F\0", 16);
  for (const char* name : {"a.msh", "a.mesh"})
    for (const auto& [number, binary] : {std::pair(2.2, 0), {2.2, 1}, {4.0, 0}, {4.1, 0}, {4.1, 1}}) {
      const std::string whole = contents_of(
          write_with_gmsh(2, {{"Mesh.MshFileVersion", number}, {"Mesh.Binary", binary}, {"Mesh.MeshSizeMax", 0.5}},
                          name)
              .file);
      ASSERT_FALSE(is_refused(whole));
      constexpr int n_trials = 500;
      int n_refused = 0;
      for (int trial = 0; trial < n_trials; ++trial) {
        std::string bytes = whole;
        for (int change = 0; change < 3; ++change)
          bytes[random() % bytes.size()] = likely_bytes[random() % likely_bytes.size()];
        n_refused += is_refused(bytes) ? 1 : 0;
      }
      EXPECT_GT(n_refused, n_trials / 2) << name << number << binary;
    }
}

TEST_F(GarbledFiles, AGmshFileCutAnywhereIsTruncated) {
  for (const auto& [number, binary] : {std::pair(2.2, 0), {2.2, 1}, {4.0, 0}, {4.1, 0}, {4.1, 1}}) {
    const std::string whole = contents_of(
        write_with_gmsh(2, {{"Mesh.MshFileVersion", number}, {"Mesh.Binary", binary}, {"Mesh.MeshSizeMax", 1}}).file);
    for (std::size_t length = 1; length + 1 < whole.size(); ++length)
      try {
        parse_gmsh(whole.substr(0, length));
        FAIL() << "accepted " << length << " bytes";
      } catch (const InputError& error) {
        ASSERT_EQ(std::string(error.what()).find("is truncated"), 0U) << length << " bytes: " << error.what();
      }
  }
}

} // namespace
} // namespace emapr
