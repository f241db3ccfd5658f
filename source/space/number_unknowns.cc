#include <emapr/base/mpi.h>
#include <emapr/element/finite_element.h>
#include <emapr/mesh/parallel/triangulation.h>
#include <emapr/space/number_unknowns.h>
#include <emapr/space/periodic_boundary.h>

#include <deal.II/distributed/fully_distributed_tria.h>
#include <deal.II/dofs/dof_accessor.h>
#include <deal.II/dofs/dof_handler.h>
#include <deal.II/fe/fe.h>

namespace emapr {
namespace {

// An entity of a cell is named by the set of its corners, one bit each.
constexpr int n_corner_sets = 16;

struct Slot {
  int entity, position;
};

// Cells list their corners by global number, so those that share an entity order its nodes alike.
std::vector<Slot> slots_of_unknowns(const Basis& basis) {
  const ElementSizes& sizes = basis.sizes();
  const int whole_cell = (1 << (sizes.dim + 1)) - 1;
  std::array<int, n_corner_sets> used{};
  std::vector<Slot> slots;
  const auto append = [&](int entity, int count) {
    for (int i = 0; i < count; ++i)
      slots.push_back({entity, used[entity]++});
  };
  for (int node = 0; node < sizes.n_outer_nodes; ++node) {
    int entity = 0;
    for (int corner = 0; corner <= sizes.dim; ++corner)
      entity |= basis.nodes()[node][corner] > 0 ? 1 << corner : 0;
    append(entity, sizes.dim);
  }
  for (int face = 0; face < sizes.n_face_bubbles; ++face)
    append(whole_cell ^ (1 << face), 1);
  append(whole_cell, sizes.n_modes);
  return slots;
}

// deal.II lists a cell's unknowns by vertices, lines, faces and the interior. Finds where each entity's begin, and
// sorts them, since their order there depends on orientations that differ between ranks.
template <int dim, typename CellIterator>
std::array<int, n_corner_sets> sort_by_entity(const CellIterator& cell, const Cell& ours, const ElementSizes& sizes,
                                              std::vector<dealii::types::global_dof_index>& unknowns) {
  std::array<int, n_corner_sets> start{};
  int next = 0;
  const auto bit = [&](unsigned vertex) {
    return 1 << (std::find(ours.vertices.begin(), ours.vertices.end(), static_cast<int>(vertex)) -
                 ours.vertices.begin());
  };
  const auto visit = [&](int entity, int entity_dim) {
    start[entity] = next;
    next += unknowns_on_entity(sizes, entity_dim);
    std::sort(unknowns.begin() + start[entity], unknowns.begin() + next);
  };
  const auto corners = [&](const auto& entity) {
    int set = 0;
    for (const unsigned v : entity->vertex_indices())
      set |= bit(entity->vertex_index(v));
    return set;
  };
  for (const unsigned v : cell->vertex_indices())
    visit(bit(cell->vertex_index(v)), 0);
  for (const unsigned l : cell->line_indices())
    visit(corners(cell->line(l)), 1);
  if constexpr (dim == 3)
    for (const unsigned f : cell->face_indices())
      visit(corners(cell->face(f)), 2);
  visit(corners(cell), dim);
  return start;
}

template <int dim>
Numbering global_numbering(const Mesh& mesh, const Basis& basis) {
  const ElementSizes& sizes = basis.sizes();
  const auto triangulation = make_triangulation<dim>(mesh);
  dealii::DoFHandler<dim> handler(*triangulation);
  handler.distribute_dofs(*make_finite_element<dim>(sizes));

  Numbering numbering;
  numbering.claim(static_cast<int>(handler.n_locally_owned_dofs()), mesh.comm);
  numbering.of_cells.resize(mesh.cells.size() * sizes.n_unknowns);

  const std::vector<Slot> slots = slots_of_unknowns(basis);
  std::vector<dealii::types::global_dof_index> unknowns(sizes.n_unknowns);
  for (const auto& cell : handler.active_cell_iterators()) {
    if (!cell->is_locally_owned())
      continue;
    const std::size_t index = cell->user_index();
    cell->get_dof_indices(unknowns);
    const auto start = sort_by_entity<dim>(cell, mesh.cells[index], sizes, unknowns);
    for (std::size_t j = 0; j < slots.size(); ++j)
      numbering.of_cells[index * slots.size() + j] =
          static_cast<int>(unknowns[start[slots[j].entity] + slots[j].position]);
  }
  return numbering;
}

} // namespace

VelocityNumbering number_unknowns(const Mesh& mesh, const Basis& basis) {
  Numbering numbering = mesh.dim == 2 ? global_numbering<2>(mesh, basis) : global_numbering<3>(mesh, basis);
  std::vector<NodeTurn> turns;
  if (!mesh.periodic_sides.empty())
    turns = identify_periodic_unknowns(mesh, basis, numbering);
  numbering.make_local();
  return {std::move(numbering), std::move(turns)};
}

} // namespace emapr
