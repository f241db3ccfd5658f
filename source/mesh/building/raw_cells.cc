#include <emapr/mesh/building/raw_cells.h>

#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/limits.h>
#include <emapr/mesh/building/builder.h>
#include <emapr/mesh/building/raw_tags.h>
#include <emapr/mesh/building/shape_details.h>
#include <emapr/mesh/building/split_cells.h>
#include <emapr/mesh/measures.h>

#include <limits>

namespace emapr {
namespace {

/// Leaves each with its most specific tag, and sorted, so that the ids of the cells do not depend on how a format
/// groups them.
void keep_distinct(std::vector<RawSimplices::Tagged>& simplices, int dim, const std::map<int, int>& claims) {
  for (auto& [nodes, tag] : simplices) {
    if (dim == 2)
      nodes[3] = std::numeric_limits<int>::max();
    std::sort(nodes.begin(), nodes.end());
  }
  const auto key = [](const RawSimplices::Tagged& simplex) { return std::tie(simplex.nodes, simplex.tag); };
  std::sort(simplices.begin(), simplices.end(), [&](const auto& a, const auto& b) { return key(a) < key(b); });
  simplices.erase(
      std::unique(simplices.begin(), simplices.end(), [&](const auto& a, const auto& b) { return key(a) == key(b); }),
      simplices.end());

  TagRanking ranking(claims);
  for (const auto& [nodes, tag] : simplices)
    ranking.count(tag);
  std::size_t n_kept = 0;
  for (const RawSimplices::Tagged& simplex : simplices)
    if (n_kept == 0 || simplices[n_kept - 1].nodes != simplex.nodes)
      simplices[n_kept++] = simplex;
    else
      simplices[n_kept - 1].tag = ranking.more_specific(simplices[n_kept - 1].tag, simplex.tag);
  simplices.resize(n_kept);
}

/// Refuses corners that are not finite.
Bounds bounds_of_cells(const RawMesh& raw) {
  EMAPR_ASSERT(!raw.cells.empty());
  const Point& first = raw.nodes[raw.cells.front().nodes[0]];
  Bounds box{first, first};
  for (const RawMesh::Element& cell : raw.cells)
    for (int c = 0; c < cell.n_corners(); ++c) {
      const Point& corner = raw.nodes[cell.nodes[c]];
      if (!std::isfinite(norm(corner)))
        throw InputError("has a node at " + to_string(corner, 3) + ", which is out of range. Export the mesh again.");
      box.widen(corner);
    }
  return box;
}

} // namespace

void lay_flat(RawMesh& raw) {
  const Bounds box = bounds_of_cells(raw);
  if (raw.dim == 3)
    return;
  const Point extent = box.upper - box.lower;
  int across = 2;
  while (across >= 0 && extent[across] > 1e-8 * norm(extent))
    --across;
  const std::string advice = "put the volume in a Physical Volume and mesh with 'gmsh -3'.";
  if (across < 0)
    throw InputError(
        "has only a surface, which does not lie in a plane of constant x, y or z. If it is the boundary of "
        "a volume, " +
        advice + " If it is a 2D mesh, turn it into the x-y plane.");
  if (raw.has_volumes && across != 2)
    throw InputError("has only one flat side of a model with a volume. To save that too, " + advice);
  if (raw.has_volumes || (across != 2 && raw.faces.empty()))
    raw.remarks.warnings.push_back(
        "the mesh is one flat surface, and is solved in 2D. If it is only a side of a volume, " + advice);
  const int first = across == 0 ? 1 : 0, second = across == 2 ? 1 : 2;
  const auto in_plane = [&](const Point& x) { return Point(x[first], x[second]); };
  std::transform(raw.nodes.begin(), raw.nodes.end(), raw.nodes.begin(), in_plane);
  raw.bends.transform(in_plane, [](int node) { return node; });
  if (across != 2)
    raw.remarks.notes.push_back(format("The mesh lies in the %c-%c plane. In the case and the results, x is its %c, "
                                       "and y its %c.",
                                       "xyz"[first], "xyz"[second], "xyz"[first], "xyz"[second]));
}

Mesh build_cells(const RawMesh& raw, const std::vector<int>& ranks, const std::map<int, int>& claims,
                 int highest_degree) {
  RawSimplices split = split_cells(raw, ranks);
  keep_distinct(split.simplices, raw.dim, claims);
  if (split.simplices.empty())
    throw InputError("has only cells whose corners coincide. Export the mesh again.");
  Mesh header;
  header.comm = MPI_COMM_SELF;
  header.dim = raw.dim;
  header.n_global_cells = static_cast<std::int64_t>(split.simplices.size());
  header.regions = labels_of_tags(raw.region_names, split.simplices);

  const ShapeDetails details(raw, highest_degree);
  header.shape_degree = details.degree();
  MeshBuilder builder(header);
  PackedCell packed;
  for (const auto& [simplex, tag] : split.simplices) {
    packed.region = tag;
    for (int c = 0; c <= raw.dim; ++c) {
      packed.corners.at(c) = {simplex[c], split.nodes[simplex[c]]};
      for (int a = 0; a < c; ++a)
        packed.bends[edge_index(a, c)] = split.bends.of(simplex[a], simplex[c]);
    }
    if (details.degree() > 2) {
      packed.details.clear();
      packed.details = details.of(simplex, shape_of(packed, raw.dim));
    }
    builder.add(packed);
    ++packed.id;
  }
  Mesh mesh = std::move(builder).finish();
  for (const Cell& cell : mesh.cells)
    if (is_flat(mesh, cell))
      throw InputError("has a flat cell at " + to_string(cell_centre(mesh, cell), mesh.dim) +
                       ". Mend the geometry there, or mesh it again with another cell size.");
  return mesh;
}

} // namespace emapr
