#include <emapr/adaptation/look_ahead.h>

#include <emapr/base/rendezvous.h>
#include <emapr/mesh/topology/face_partners.h>

#include <cmath>

namespace emapr {

// The time to pass a cell is its volume over the flux through that face, so a wish hardly spreads sideways.
LookAhead::LookAhead(const Space& space, const Vector& velocity, double time) : space_(space) {
  constexpr double least_fading = 0.03;
  const int dim = space.dim();
  const std::vector<FacePartner> partners = face_partners(space.mesh());
  CellField u;
  for (int cell = 0; cell < space.n_cells(); ++cell) {
    const int lane = cell % simd_width;
    if (lane == 0)
      space.read(cell / simd_width, velocity, u);
    for (int face = 0; face <= dim; ++face) {
      Point mean;
      for (int i = 0; i < space.sizes().first_face_unknown; ++i)
        mean[i % dim] += space.element().face_means(face, i / dim) * u.coefficients[i][lane];
      const double flux = dot(mean, outward_area(space.mesh(), space.mesh().cells[cell], face));
      if (const FacePartner& next = partners[cell * (dim + 1) + face]; next.rank >= 0 && flux > 0)
        outlets_.push_back({cell, next.rank, next.cell, std::max(space.volume(cell) / flux / time, least_fading)});
    }
  }
}

// A wish is minus the binary logarithm of a volume. The result is the best of all ways, whatever the order of the
// search.
void LookAhead::raise(Vector& bisections) const {
  EMAPR_ASSERT(static_cast<int>(bisections.size()) == space_.n_cells());
  Vector own(bisections.size());
  for (int cell = 0; cell < space_.n_cells(); ++cell)
    own[cell] = bisections[cell] - std::log2(space_.volume(cell));

  struct Wish {
    int rank, cell;
    double value;
  };
  Vector wishes = own;
  const auto grant = [&](const Wish& wish) {
    return std::exchange(wishes[wish.cell], std::max(wishes[wish.cell], wish.value)) < wish.value;
  };
  const int rank = mpi::rank(space_.comm());
  for (bool has_news = true; has_news; has_news = mpi::any(has_news, space_.comm())) {
    std::vector<Wish> for_others;
    while (std::exchange(has_news, false)) {
      for_others.clear();
      for (const Outlet& outlet : outlets_)
        if (const Wish wish{outlet.next_rank, outlet.next_cell, wishes[outlet.cell] - outlet.fading}; wish.rank == rank)
          has_news = grant(wish) || has_news;
        else
          for_others.push_back(wish);
    }
    for (const Wish& wish : mpi::send_to_hosts(for_others, space_.comm(), [](const Wish& one) { return one.rank; }))
      has_news = grant(wish) || has_news;
  }
  for (int cell = 0; cell < space_.n_cells(); ++cell)
    if (wishes[cell] > own[cell])
      bisections[cell] += wishes[cell] - own[cell];
}

} // namespace emapr
