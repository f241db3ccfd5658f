#include <emapr/algebra/owners.h>
#include <emapr/base/mpi.h>
#include <emapr/space/periodic_boundary.h>

#include <algorithm>
#include <numeric>

namespace emapr {
namespace {

/// Two global numbers of one unknown.
struct Link {
  int own, other;
  /// That of the first.
  int boundary;
};

/// In the partner's cell.
int partner_node(const Basis& basis, const PeriodicFace& face, int node) {
  MultiIndex image{};
  for (int corner = 0; corner <= basis.sizes().dim; ++corner)
    image[face.other_corner[corner]] = basis.nodes()[node][corner];
  return static_cast<int>(std::find(basis.nodes().begin(), basis.nodes().end(), image) - basis.nodes().begin());
}

// Each goes to the owner of its first number.
std::vector<Link> find_links(const Mesh& mesh, const Basis& basis, const Numbering& numbering, const Owners& owners) {
  struct Offer {
    int cell, slot, unknown, boundary;
  };
  const ElementSizes& sizes = basis.sizes();
  const auto unknown = [&](int cell, int slot) {
    return numbering.of_cells[std::size_t{1} * cell * sizes.n_unknowns + slot];
  };
  std::vector<std::vector<Offer>> offers(mpi::size(mesh.comm));
  for (const PeriodicFace& face : mesh.periodic_faces) {
    const int boundary = mesh.cells[face.cell].boundary[face.face];
    for (const int node : basis.face_nodes(face.face)) {
      const int other = partner_node(basis, face, node);
      for (int c = 0; c < sizes.dim; ++c)
        offers[face.other_rank].push_back(
            {face.other_cell, other * sizes.dim + c, unknown(face.cell, node * sizes.dim + c), boundary});
    }
    if (sizes.n_face_bubbles > 0)
      offers[face.other_rank].push_back({face.other_cell, sizes.first_face_unknown + face.other_face,
                                         unknown(face.cell, sizes.first_face_unknown + face.face), boundary});
  }
  std::vector<std::vector<Link>> outgoing(offers.size());
  for (const auto& from_rank : mpi::exchange(offers, mesh.comm))
    for (const Offer& offer : from_rank)
      outgoing[owners.of(offer.unknown)].push_back({offer.unknown, unknown(offer.cell, offer.slot), offer.boundary});
  std::vector<Link> links;
  for (const auto& from_rank : mpi::exchange(outgoing, mesh.comm))
    links.insert(links.end(), from_rank.begin(), from_rank.end());
  return links;
}

/// From the rotations of the owned unknowns, before they are renumbered. Few nodes have one, so those are found first.
std::vector<NodeTurn> turns_of_nodes(const std::vector<Rotation>& owned, const ElementSizes& sizes,
                                     const Numbering& numbering, const Owners& owners) {
  std::vector<int> nodes;
  for (std::size_t first = 0; first < numbering.of_cells.size(); first += sizes.n_unknowns)
    for (std::size_t node = 0; node < static_cast<std::size_t>(sizes.n_outer_nodes); ++node)
      nodes.push_back(numbering.of_cells[first + node * sizes.dim]);
  std::vector<char> is_plain(owned.size());
  std::transform(owned.begin(), owned.end(), is_plain.begin(), std::mem_fn(&Rotation::is_identity));
  is_plain = owners.look_up(is_plain, nodes);

  std::vector<NodeTurn> turns;
  std::vector<int> turned;
  for (int i = 0; i < static_cast<int>(nodes.size()); ++i)
    if (is_plain[i] == 0) {
      turns.push_back({i / sizes.n_outer_nodes, i % sizes.n_outer_nodes, {}});
      turned.push_back(nodes[i]);
    }
  const std::vector<Rotation> rotations = owners.look_up(owned, turned);
  for (std::size_t i = 0; i < turns.size(); ++i)
    turns[i].rotation = rotations[i];
  return turns;
}

/// A node's unknowns U give its own cell the velocity T U, and its partner's T′U, which must be R T U. So the loop
/// L = T′⁻¹R T must leave U alone. For each component, this is that row of Σ (L − I)ᵀ(L − I) / angle², on the unknowns.
std::vector<Vector> projectors_across_axes(const Space& space) {
  struct Offer {
    int cell, node;
    Rotation turn;
    /// A smaller angle is an error of the mesh's nodes.
    double least_angle;
  };
  const Mesh& mesh = space.mesh();
  std::vector<std::vector<Offer>> offers(mpi::size(mesh.comm));
  for (const PeriodicFace& face : mesh.periodic_faces) {
    const PeriodicSide& side = mesh.periodic_sides[mesh.cells[face.cell].boundary[face.face]];
    const double least_angle = std::min(1e-2, side.is_turned() ? side.motion.rotation.angle() / 2 : 1);
    for (const int node : space.element().basis.face_nodes(face.face))
      offers[face.other_rank].push_back({face.other_cell, partner_node(space.element().basis, face, node),
                                         side.motion.rotation * space.turn_at(face.cell, node), least_angle});
  }
  const int dim = space.dim();
  std::vector<Vector> rows(dim, Vector(space.n_velocities()));
  for (const auto& from_rank : mpi::exchange(offers, mesh.comm))
    for (const auto& [cell, node, turn, least_angle] : from_rank) {
      const Rotation loop = space.turn_at(cell, node).inverse() * turn;
      for (int i = 0; i < dim && loop.angle() > least_angle; ++i) {
        const Point across = 1 / loop.angle() * (loop.rows[i] - Rotation().rows[i]);
        for (int e = 0; e < dim * dim; ++e)
          rows[e / dim][space.unknowns(cell)[node * dim + e % dim]] += across[e / dim] * across[e % dim];
      }
    }
  for (Vector& row : rows)
    space.exchange().sum_shared(row);
  return rows;
}

} // namespace

std::map<int, std::vector<Point>> directions_across_axes(const Space& space) {
  std::map<int, std::vector<Point>> directions;
  if (!space.mesh().has_turned_sides())
    return directions;
  const int dim = space.dim();
  const std::vector<Vector> projectors = projectors_across_axes(space);
  for (int cell = 0; cell < space.n_cells(); ++cell)
    for (int node = 0; node < space.sizes().n_outer_nodes; ++node) {
      const int* unknowns = space.unknowns(cell) + std::ptrdiff_t{node} * dim;
      double trace = 0;
      for (int c = 0; c < dim; ++c)
        trace += projectors[c][unknowns[c]];
      for (int c = 0; c < dim && trace > 0; ++c) {
        const Vector& row = projectors[c];
        extend_basis(directions[unknowns[0]], {row[unknowns[0]], row[unknowns[1]], dim == 3 ? row[unknowns[2]] : 0},
                     1e-3 * trace);
      }
    }
  return directions;
}

std::vector<NodeTurn> identify_periodic_unknowns(const Mesh& mesh, const Basis& basis, Numbering& numbering) {
  const Owners owners(numbering, mesh.comm);
  const std::vector<Link> links = find_links(mesh, basis, numbering, owners);
  std::vector<int> others(links.size());
  std::transform(links.begin(), links.end(), others.begin(), [](const Link& link) { return link.other; });

  // The least number spreads along the links: a corner of a box is three of them away from its farthest image. Its
  // unknowns are the ones that stay, and the rotations from there go with it.
  const bool is_turned = mesh.has_turned_sides();
  std::vector<int> least(numbering.n_owned);
  std::iota(least.begin(), least.end(), numbering.first_owned);
  std::vector<Rotation> rotations(is_turned ? numbering.n_owned : 0);
  for (bool has_changed = true; mpi::any(std::exchange(has_changed, false), mesh.comm);) {
    const std::vector<int> offered = owners.look_up(least, others);
    const std::vector<Rotation> of_others = is_turned ? owners.look_up(rotations, others) : std::vector<Rotation>();
    for (std::size_t i = 0; i < links.size(); ++i)
      if (const int own = links[i].own - numbering.first_owned; offered[i] < least[own]) {
        least[own] = offered[i];
        if (is_turned)
          rotations[own] = mesh.periodic_sides[links[i].boundary].motion.rotation.inverse() * of_others[i];
        has_changed = true;
      }
  }
  std::vector<NodeTurn> turns;
  if (is_turned)
    turns = turns_of_nodes(rotations, basis.sizes(), numbering, owners);

  std::vector<int> renumbered(numbering.n_owned);
  int n_kept = 0;
  for (int i = 0; i < numbering.n_owned; ++i)
    renumbered[i] = least[i] == numbering.first_owned + i ? n_kept++ : -1;
  numbering.claim(n_kept, mesh.comm);
  for (int& number : renumbered)
    number += numbering.first_owned;
  numbering.of_cells = owners.look_up(owners.look_up(renumbered, least), numbering.of_cells);
  return turns;
}

} // namespace emapr
