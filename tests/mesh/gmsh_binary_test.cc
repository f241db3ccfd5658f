#include "mesh_checks.h"
#include "mesh_files.h"

#include <emapr/base/text.h>

#include <algorithm>

namespace emapr {
namespace {

using GmshBinary = MeshFiles;

/// Writes the kinds of binary file that libgmsh cannot: format 4.0, and those of other machines.
struct BinaryWriter {
  bool is_40 = true;
  bool swaps_bytes = false;
  bool has_short_sizes = false;
  std::string bytes{};

  template <typename Number>
  void put(std::initializer_list<Number> numbers) {
    for (const Number& number : numbers) {
      bytes.append(reinterpret_cast<const char*>(&number), sizeof(Number));
      if (swaps_bytes)
        std::reverse(bytes.end() - sizeof(Number), bytes.end());
    }
  }
  void sizes(std::initializer_list<int> numbers) {
    for (const int number : numbers)
      has_short_sizes ? put({number}) : put({std::int64_t{number}});
  }
  void labels(std::initializer_list<int> numbers) { is_40 ? put(numbers) : sizes(numbers); }
  void section(const std::string& name, int n_blocks, int n_items) {
    bytes += name + "\n";
    is_40 ? sizes({n_blocks, n_items}) : sizes({n_blocks, n_items, 1, n_items});
  }
  void block(int dim, int entity, int kind, int n_items) {
    is_40 ? put({entity, dim, kind}) : put({dim, entity, kind});
    sizes({n_items});
  }

  void entities() {
    bytes += "$Entities\n";
    sizes({1, 1, 1, 0});
    for (const int dim : {0, 1, 2}) {
      put({5 + dim});
      for (int i = 0; i < (dim == 0 && !is_40 ? 3 : 6); ++i)
        put({0.0});
      sizes({1});
      put({7});
      if (dim > 0)
        sizes({0});
    }
    bytes += "\n$EndEntities\n";
  }

  /// A right triangle with legs 3 and 4. The first leg is the group 7, "inlet".
  std::string triangle() {
    bytes = format("$MeshFormat\n%s 1 %d\n", is_40 ? "4" : "4.1", has_short_sizes && !is_40 ? 4 : 8);
    put({1});
    bytes += "\n$EndMeshFormat\n$PhysicalNames\n2\n1 7 \"inlet\"\n2 7 \"fluid\"\n$EndPhysicalNames\n";
    entities();
    section("$Nodes", 1, 3);
    block(2, 7, 0, 3);
    if (!is_40)
      labels({1, 2, 3});
    for (const int node : {1, 2, 3}) {
      if (is_40)
        labels({node});
      put({node == 2 ? 3.0 : 0.0, node == 3 ? 4.0 : 0.0, 0.0});
    }
    section("\n$EndNodes\n$Elements", 2, 2);
    block(1, 6, 1, 1);
    labels({1, 1, 2});
    block(2, 7, 2, 1);
    labels({2, 1, 2, 3});
    return bytes + "\n$EndElements\n";
  }
};

TEST_F(GmshBinary, Format40AndOtherMachines) {
  for (const bool is_40 : {true, false})
    for (const bool swaps_bytes : {false, true})
      for (const bool has_short_sizes : {false, true}) {
        SCOPED_TRACE(format("4.0: %d, swapped: %d, short: %d", is_40, swaps_bytes, has_short_sizes));
        const Mesh mesh = read_valid(write(BinaryWriter{is_40, swaps_bytes, has_short_sizes}.triangle()));
        EXPECT_EQ(labels_of(mesh), "0:unnamed 7:inlet");
        expect_measures(mesh, 6, {9, 3});
      }
}

} // namespace
} // namespace emapr
