#include <emapr/mesh/adaptation/forest.h>

#include <emapr/base/rendezvous.h>
#include <emapr/mesh/adaptation/closure.h>
#include <emapr/mesh/geometry/cell_shape.h>
#include <emapr/mesh/parallel/cell_blocks.h>
#include <emapr/mesh/parallel/cell_order.h>
#include <emapr/mesh/repartition.h>

namespace emapr {
namespace {

/// From any consecutive shares of the line.
std::vector<Lineage> in_blocks(const std::vector<Lineage>& leaves, MPI_Comm comm) {
  const auto n_own = static_cast<std::int64_t>(leaves.size());
  const std::int64_t first = mpi::sum_before(n_own, comm);
  const std::int64_t n_all = mpi::sum(n_own, comm);
  const int n_ranks = mpi::size(comm);
  return mpi::send_to_hosts(leaves, comm, [&](const Lineage& leaf) {
    return rank_of_block(first + (&leaf - leaves.data()), n_all, n_ranks);
  });
}

/// The new vertices follow the roots' in the order of their keys, so a cell's corners keep their order for life.
class VertexIds {
public:
  VertexIds(const std::vector<MarkedSimplex>& leaves, const Roots& roots) : first_(roots.n_vertices()) {
    for (const MarkedSimplex& leaf : leaves)
      std::copy_if(leaf.keys.begin(), leaf.keys.end(), std::back_inserter(keys_), is_middle);
    mpi::sort_without_repeats(keys_);
    const int n_ranks = mpi::size(roots.mesh().comm);
    places_ =
        mpi::places_among_all(keys_, roots.mesh().comm, [&](VertexKey key) { return host_of_middle(key, n_ranks); });
  }

  std::int64_t operator()(VertexKey key) const {
    return is_middle(key) ? first_ + places_[std::lower_bound(keys_.begin(), keys_.end(), key) - keys_.begin()]
                          : static_cast<std::int64_t>(key);
  }

private:
  std::int64_t first_;
  std::vector<VertexKey> keys_;
  std::vector<std::int64_t> places_;
};

/// Of one face, by a rule with the points of a lattice that lie inside it. What bulges out and what bulges in cancels
/// in the flow's error too, but not wholly.
double gap_of_face(const Root& root, const MarkedSimplex& leaf, const CellShape& shape, int face) {
  constexpr int degree = 7;
  const int dim = shape.dim;
  double sum = 0;
  double sum_of_sizes = 0;
  int n_points = 0;
  for (const LatticeIndex& index : lattice(dim - 1, degree - dim)) {
    Barycentric own{};
    for (int i = 0; i < dim; ++i)
      own[face_corner(face, i)] = (index[i] + 1.0) / degree;
    const Point reference = reference_point(own);
    const Point gap = root.position(leaf.in_root(own, dim), dim) - shape.map(reference);
    const double volume = dot(gap, shape.jacobian(reference).outward_area(dim, face));
    sum += volume;
    sum_of_sizes += std::abs(volume);
    ++n_points;
  }
  return (std::abs(sum) + 0.1 * sum_of_sizes) / n_points;
}

} // namespace

Forest plant(std::shared_ptr<const Roots> roots, int degree, const WallFit& fit) {
  const auto [first, end] = own_block(roots->mesh().n_global_cells, roots->mesh().comm);
  Forest forest{std::move(roots), {}, degree, fit};
  for (std::int64_t id = first; id < end; ++id)
    forest.leaves.push_back({id});
  return forest;
}

Mesh mesh_of(Forest forest) {
  const Mesh& first = forest.roots->mesh();
  const RootRange roots = forest.roots->fetch(forest.leaves);
  std::vector<MarkedSimplex> leaves;
  leaves.reserve(forest.leaves.size());
  for (const Lineage& lineage : forest.leaves)
    leaves.push_back(roots.unfold(lineage));
  const VertexIds id_of(leaves, *forest.roots);

  Mesh header = without_cells(first);
  header.n_global_cells = mpi::sum(static_cast<std::int64_t>(leaves.size()), first.comm);
  header.shape_degree = std::clamp(forest.degree, 2, first.shape_degree);
  std::int64_t next_id = own_block(header.n_global_cells, first.comm).first;
  MeshBuilder builder(header);
  std::vector<int> homes;
  for (const MarkedSimplex& simplex : leaves) {
    const Root& root = roots.of(simplex.lineage);
    PackedCell cell = root.cell_of(simplex, first.dim, header.shape_degree);
    cell.id = next_id++;
    for (int corner = 0; corner <= first.dim; ++corner)
      cell.corners[corner].vertex_id = id_of(simplex.keys[corner]);
    builder.add(cell);
    homes.push_back(root.home);
  }
  Mesh block = std::move(builder).finish();
  if (forest.degree == 1)
    straighten(block);
  block.periodic_sides = first.periodic_sides;
  block.forest = std::make_shared<const Forest>(std::move(forest));
  return repartition(block, block.n_global_cells == first.n_global_cells ? homes : balanced_ranks(block));
}

Forest adapted(const Mesh& mesh, const std::vector<int>& bisections) {
  EMAPR_ASSERT(mesh.forest != nullptr && bisections.size() == mesh.cells.size());
  const Forest& forest = *mesh.forest;
  const Vector in_block = CellBlocks(mesh).to_block({bisections.begin(), bisections.end()}, 1);
  std::vector<int> depths(in_block.size());
  for (std::size_t i = 0; i < depths.size(); ++i)
    depths[i] = std::min(forest.leaves[i].depth() + static_cast<int>(in_block[i]), Forest::deepest_wish);
  return {forest.roots, in_blocks(conforming_leaves(*forest.roots, forest.leaves, depths), mesh.comm), forest.degree,
          forest.fit};
}

Vector wall_gaps(const Mesh& mesh) {
  EMAPR_ASSERT(mesh.forest != nullptr);
  const Forest& forest = *mesh.forest;
  const RootRange roots = forest.roots->fetch(forest.leaves);
  Vector gaps;
  for (const Lineage& lineage : forest.leaves) {
    const Root& root = roots.of(lineage);
    double& gap = gaps.emplace_back();
    if (root.details.empty() && (forest.degree > 1 || !any_bend(root.quadratic.bends)))
      continue;
    const MarkedSimplex leaf = roots.unfold(lineage);
    const PackedCell cell = root.cell_of(leaf, mesh.dim, mesh.shape_degree);
    CellShape shape = shape_of(cell, mesh.dim);
    if (forest.degree == 1)
      shape.bends = {};
    for (int face = 0; face <= mesh.dim; ++face)
      if (cell.corners[face].boundary != Cell::inner_face)
        gap += gap_of_face(root, leaf, shape, face);
  }
  return CellBlocks(mesh).from_block(gaps, 1);
}

bool is_whole(const Forest& forest) {
  const Mesh& first = forest.roots->mesh();
  const auto after = [](const Lineage& leaf) {
    const auto [root, last] = leaf.last();
    return last + 1 == 0 ? Lineage::Place{root + 1, 0} : Lineage::Place{root, last + 1};
  };
  struct Share {
    Lineage first, last;
    bool exists = false, is_whole = true;
  } own;
  for (const Lineage& leaf : forest.leaves) {
    own.is_whole = own.is_whole && leaf.path != 0 && 0 <= leaf.root && leaf.root < first.n_global_cells &&
                   (!own.exists || leaf.first() == after(own.last));
    if (!own.is_whole)
      break;
    own = {own.exists ? own.first : leaf, leaf, true, true};
  }
  Lineage::Place next{0, 0};
  for (const Share& share : mpi::gather_all(own, first.comm)) {
    if (!share.is_whole || (share.exists && share.first.first() != next))
      return false;
    next = share.exists ? after(share.last) : next;
  }
  if (next != Lineage::Place{first.n_global_cells, 0})
    return false;
  std::vector<int> depths(forest.leaves.size());
  std::transform(forest.leaves.begin(), forest.leaves.end(), depths.begin(), std::mem_fn(&Lineage::depth));
  return !mpi::any(conforming_leaves(*forest.roots, forest.leaves, depths) != forest.leaves, first.comm);
}

} // namespace emapr
