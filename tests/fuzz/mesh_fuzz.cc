#include "fuzz.h"
#include "start_mpi.h"

#include <emapr/base/error.h>
#include <emapr/mesh/building/build_mesh.h>
#include <emapr/mesh/formats/formats.h>

#include <algorithm>
#include <cmath>

std::vector<std::string> emapr::fuzz::seeds() {
  return {// FreeFem in 2D and 3D
          "4 2 4\n0 0 1\n1 0 1\n1 1 2\n0 1 2\n1 2 3 0\n1 3 4 0\n1 2 1\n2 3 2\n3 4 3\n4 1 4\n",
          "5 2 2\n0 0 0 1\n1 0 0 1\n0 1 0 1\n0 0 1 1\n1 1 1 0\n1 2 3 4 0\n2 3 4 5 0\n1 2 3 7\n1 2 4 8\n",
          // Medit
          ("MeshVersionFormatted 2\nDimension 2\nVertices 5\n0 0 0\n1 0 0\n1 1 0\n0 1 0\n2 0.5 0\n"
           "Edges 2\n1 2 1\n4 1 2\nTriangles 1\n2 5 3 0\nQuadrilaterals 1\n1 2 3 4 0\nEnd\n"),
          // Gmsh
          ("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n1\n1 7 \"wall\"\n$EndPhysicalNames\n"
           "$Nodes\n4\n1 0 0 0\n2 1 0 0\n3 1 1 0\n9 0 1 0\n$EndNodes\n"
           "$Elements\n3\n1 1 2 7 1 1 2\n2 2 2 1 1 1 2 3\n3 2 2 1 1 1 3 9\n$EndElements\n"),
          ("$MeshFormat\n4.1 0 8\n$EndMeshFormat\n$Entities\n0 1 1 0\n1 0 0 0 1 0 0 1 7 0\n1 0 0 0 1 1 0 1 1 "
           "0\n$EndEntities\n"
           "$Nodes\n1 3 1 3\n2 1 0 3\n1\n2\n3\n0 0 0\n1 0 0\n0 1 0\n$EndNodes\n"
           "$Elements\n2 2 1 2\n1 1 1 1\n1 1 2\n2 1 2 1\n2 1 2 3\n$EndElements\n")};
}

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace emapr;
  using fuzz::require;
  fuzz::start_mpi();
  try {
    MeshReport report;
    const Mesh mesh = build_mesh(parse_mesh({reinterpret_cast<const char*>(data), size}),
                                 {nullptr, MeshRules::present, true}, report);
    ++fuzz::n_accepted;
    require(mesh.n_global_cells > 0 && !mesh.boundaries.empty(), "a mesh has cells and a boundary");
    for (const Point& vertex : mesh.vertices)
      require(std::all_of(vertex.begin(), vertex.end(), [](double x) { return std::isfinite(x); }),
              "the vertices are finite");
  } catch (const InputError& error) {
    require(std::string(error.what()).size() < 1000, "a refusal is short", error.what());
  }
  return 0;
}
