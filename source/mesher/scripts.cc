#include "jobs.h"

#include <algorithm>
#include <cstdlib>
#include <set>

namespace emapr::mesher {
namespace {

bool has_second_order(int dim) {
  // The triangle and the tetrahedron, then the complete and serendipity quadrilateral, hexahedron, prism and pyramid.
  const std::set<int> second_order{9, 11, 10, 16, 12, 17, 13, 18, 14, 19};
  std::vector<int> types;
  gmsh::model::mesh::getElementTypes(types, dim);
  return std::all_of(types.begin(), types.end(), [&](int type) { return second_order.count(type) > 0; });
}

// Opening the file itself would also run a neighbouring FILE.opt. The variable saves quoting the path.
void run_script(const std::string& script) {
  setenv("EMAPR_SCRIPT", script.c_str(), 1);
  gmsh::merge(file_in_memory("Include GetEnv(\"EMAPR_SCRIPT\");\n"));
  check_log("has an error. Mend the script where");
}

} // namespace

void mesh_script(const Request& request) {
  run_script(request.file);
  const int dim = entities_of_dimension(3).empty() ? 2 : 3;
  if (entities_of_dimension(dim).empty())
    throw InputError("defines no surface and no volume. Add a Plane Surface or a Volume to the script.");
  use_one_thread();
  if (!is_meshed(dim))
    gmsh::model::mesh::generate(dim);
  // The script may have optimized its second-order cells. Mesh.ElementOrder does not tell: RefineMesh ignores it.
  if (request.second_order && !has_second_order(dim))
    gmsh::model::mesh::setOrder(2);
  check_log("cannot be meshed. Mend the script where");
}

} // namespace emapr::mesher
