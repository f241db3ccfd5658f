#include <emapr/algebra/linear_system.h>
#include <emapr/algebra/stars.h>
#include <emapr/base/mpi.h>

#include <algorithm>
#include <limits>

namespace emapr {
namespace {

void list_unknowns(const UnknownLayout& layout, const Constraints& constraints, const StarMembers& members,
                   std::vector<Star>& stars) {
  std::vector<std::int16_t> place(layout.numbering().n_local(), Star::unused);
  for (Star& star : stars) {
    star.places.reserve(star.visits.size() * members[0].size());
    for (const auto [cell, corner] : star.visits)
      for (const int j : members[corner]) {
        const int unknown = layout.unknowns(cell)[j];
        // The smoother does without the rest of a star that would not fit in the memory anyway.
        if (place[unknown] == Star::unused && !constraints.is_fixed(unknown) &&
            star.unknowns.size() < std::numeric_limits<std::int16_t>::max()) {
          place[unknown] = static_cast<std::int16_t>(star.unknowns.size());
          star.unknowns.push_back(unknown);
        }
        star.places.push_back(place[unknown]);
      }
    for (const int unknown : star.unknowns)
      place[unknown] = Star::unused;
  }
}

/// Luby's method: in each round, a star takes the colour unless a neighbour has it, or wants it with a higher priority.
class Colouring {
public:
  Colouring(const UnknownLayout& layout, const StarMembers& members, const std::vector<int>& star_at,
            std::vector<Star>& stars)
      : layout_(layout), members_(members), star_at_(star_at), stars_(stars), marks_(star_at.size()),
        wanted_colour_(star_at.size(), -1) {}

  void colour_shared_stars() {
    const std::vector<bool> is_shared = layout_.exchange().shared_unknowns();
    std::vector<Star*> left;
    for (Star& star : stars_)
      if (is_shared[star.centre])
        left.push_back(&star);
    for (int colour = 0; mpi::any(!left.empty(), layout_.comm()); ++colour) {
      hand_out(colour, left);
      remove(left, [](const Star* star) { return star->colour >= 0; });
    }
  }

private:
  template <typename Test>
  static void remove(std::vector<Star*>& list, const Test& leaves) {
    list.erase(std::remove_if(list.begin(), list.end(), leaves), list.end());
  }

  std::pair<double, int> priority(const Star& star) const {
    const int number = layout_.numbering().global(star.centre);
    return {rounding_error(number), number};
  }

  /// Marks the candidates that have a neighbour which passes a test, on any rank.
  template <typename Test>
  void mark(const std::vector<Star*>& candidates, const Test& test) {
    std::fill(marks_.begin(), marks_.end(), 0);
    for (const Star* star : candidates)
      for (const auto& visit : star->visits)
        for (const std::vector<int>& of_corner : members_)
          marks_[star->centre] += test(*star, stars_[star_at_[layout_.unknowns(visit.cell)[of_corner[0]]]]) ? 1 : 0;
    layout_.exchange().sum_shared(marks_);
  }

  void hand_out(int colour, std::vector<Star*> candidates) {
    for (const Star* star : candidates)
      wanted_colour_[star->centre] = colour;
    while (mpi::any(!candidates.empty(), layout_.comm())) {
      mark(candidates, [&](const Star& star, const Star& other) {
        return wanted_colour_[other.centre] == colour && priority(other) > priority(star);
      });
      for (Star* star : candidates)
        star->colour = marks_[star->centre] == 0 ? colour : -1;
      mark(candidates, [&](const Star& /*star*/, const Star& other) { return other.colour == colour; });
      for (const Star* star : candidates)
        wanted_colour_[star->centre] = marks_[star->centre] > 0 ? -1 : colour;
      remove(candidates, [&](const Star* star) { return marks_[star->centre] > 0; });
    }
  }

  const UnknownLayout& layout_;
  const StarMembers& members_;
  const std::vector<int>& star_at_;
  std::vector<Star>& stars_;
  /// At each centre.
  Vector marks_;
  std::vector<int> wanted_colour_;
};

} // namespace

Vector means_over_stars(const UnknownLayout& layout, const StarMembers& members, const Vector& of_cells) {
  Vector sums(layout.numbering().n_local());
  Vector counts(sums.size());
  for (int cell = 0; cell < layout.n_cells(); ++cell)
    for (const std::vector<int>& of_corner : members) {
      sums[layout.unknowns(cell)[of_corner[0]]] += of_cells[cell];
      ++counts[layout.unknowns(cell)[of_corner[0]]];
    }
  layout.exchange().sum_shared(sums);
  layout.exchange().sum_shared(counts);
  for (std::size_t i = 0; i < sums.size(); ++i)
    sums[i] /= std::max(counts[i], 1.0);
  return sums;
}

std::vector<Star> find_stars(const UnknownLayout& layout, const Constraints& constraints, const StarMembers& members) {
  std::vector<Star> stars;
  std::vector<int> star_at(layout.numbering().n_local(), -1);
  for (int cell = 0; cell < layout.n_cells(); ++cell)
    for (int corner = 0; corner < static_cast<int>(members.size()); ++corner) {
      const int centre = layout.unknowns(cell)[members[corner][0]];
      if (star_at[centre] < 0) {
        star_at[centre] = static_cast<int>(stars.size());
        stars.push_back({centre, {}, {}, {}});
      }
      stars[star_at[centre]].visits.push_back({cell, corner});
    }
  list_unknowns(layout, constraints, members, stars);
  Colouring(layout, members, star_at, stars).colour_shared_stars();
  return stars;
}

} // namespace emapr
