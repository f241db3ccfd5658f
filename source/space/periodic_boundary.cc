#include <emapr/space/periodic_boundary.h>

#include <emapr/base/mpi.h>

#include <algorithm>
#include <numeric>

namespace emapr {
namespace {

/// Two global numbers of one unknown.
struct Link {
  int own, other;
};

/// Asks the owners of unknowns about them.
class Owners {
public:
  Owners(const Numbering& numbering, MPI_Comm comm) : comm_(comm), first_(mpi::size(comm)) {
    MPI_Allgather(&numbering.first_owned, 1, MPI_INT, first_.data(), 1, MPI_INT, comm);
  }

  int of(int unknown) const {
    return static_cast<int>(std::upper_bound(first_.begin(), first_.end(), unknown) - first_.begin()) - 1;
  }

  /// Replaces each global number by its owner's entry in `owned`.
  void look_up(const std::vector<int>& owned, std::vector<int>& unknowns) const {
    std::vector<std::vector<int>> asked(first_.size());
    for (const int unknown : unknowns)
      asked[of(unknown)].push_back(unknown - first_[of(unknown)]);
    std::vector<std::vector<int>> answers = mpi::exchange(asked, comm_);
    for (std::vector<int>& for_rank : answers)
      for (int& entry : for_rank)
        entry = owned[entry];
    answers = mpi::exchange(answers, comm_);
    std::vector<std::size_t> next(first_.size());
    for (int& unknown : unknowns) {
      const int owner = of(unknown);
      unknown = answers[owner][next[owner]++];
    }
  }

private:
  MPI_Comm comm_;
  std::vector<int> first_;
};

// Each goes to the owner of its first number.
std::vector<Link> find_links(const Mesh& mesh, const Basis& basis, const Numbering& numbering, const Owners& owners) {
  struct Offer {
    int cell, slot, unknown;
  };
  const ElementSizes& sizes = basis.sizes();
  const auto unknown = [&](int cell, int slot) {
    return numbering.of_cells[std::size_t{1} * cell * sizes.n_unknowns + slot];
  };
  std::vector<std::vector<Offer>> offers(mpi::size(mesh.comm));
  for (const PeriodicFace& face : mesh.periodic_faces) {
    for (const int node : basis.face_nodes(face.face)) {
      MultiIndex image{};
      for (int corner = 0; corner <= sizes.dim; ++corner)
        image[face.other_corner[corner]] = basis.nodes()[node][corner];
      const auto other =
          static_cast<int>(std::find(basis.nodes().begin(), basis.nodes().end(), image) - basis.nodes().begin());
      for (int c = 0; c < sizes.dim; ++c)
        offers[face.other_rank].push_back(
            {face.other_cell, other * sizes.dim + c, unknown(face.cell, node * sizes.dim + c)});
    }
    if (sizes.n_face_bubbles > 0)
      offers[face.other_rank].push_back({face.other_cell, sizes.first_face_unknown + face.other_face,
                                         unknown(face.cell, sizes.first_face_unknown + face.face)});
  }
  std::vector<std::vector<Link>> outgoing(offers.size());
  for (const auto& from_rank : mpi::exchange(offers, mesh.comm))
    for (const Offer& offer : from_rank)
      outgoing[owners.of(offer.unknown)].push_back({offer.unknown, unknown(offer.cell, offer.slot)});
  std::vector<Link> links;
  for (const auto& from_rank : mpi::exchange(outgoing, mesh.comm))
    links.insert(links.end(), from_rank.begin(), from_rank.end());
  return links;
}

} // namespace

void identify_periodic_unknowns(const Mesh& mesh, const Basis& basis, Numbering& numbering) {
  const Owners owners(numbering, mesh.comm);
  const std::vector<Link> links = find_links(mesh, basis, numbering, owners);

  // The least number spreads along the links: a corner of a box is three of them away from its farthest image.
  std::vector<int> least(numbering.n_owned);
  std::iota(least.begin(), least.end(), numbering.first_owned);
  for (bool has_changed = true; mpi::any(has_changed, mesh.comm);) {
    std::vector<int> others(links.size());
    std::transform(links.begin(), links.end(), others.begin(), [](const Link& link) { return link.other; });
    owners.look_up(least, others);
    has_changed = false;
    for (std::size_t i = 0; i < links.size(); ++i)
      if (int& entry = least[links[i].own - numbering.first_owned]; others[i] < entry) {
        entry = others[i];
        has_changed = true;
      }
  }

  std::vector<int> renumbered(numbering.n_owned);
  int n_kept = 0;
  for (int i = 0; i < numbering.n_owned; ++i)
    renumbered[i] = least[i] == numbering.first_owned + i ? n_kept++ : -1;
  numbering.n_owned = n_kept;
  numbering.first_owned = static_cast<int>(mpi::sum_before(n_kept, mesh.comm));
  numbering.n_global = static_cast<int>(mpi::sum(std::int64_t{n_kept}, mesh.comm));
  for (int& number : renumbered)
    number += numbering.first_owned;
  owners.look_up(renumbered, least);
  owners.look_up(least, numbering.of_cells);
}

} // namespace emapr
