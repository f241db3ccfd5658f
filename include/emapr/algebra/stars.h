#pragma once

#include <emapr/algebra/constraints.h>
#include <emapr/algebra/unknown_layout.h>

#include <cstdint>

namespace emapr {

/// For each corner of a cell, those of the cell's unknowns whose functions vanish outside the cells around that corner.
/// The lists are equally long, and each begins with an unknown at the corner itself.
using StarMembers = std::vector<std::vector<int>>;

/// This rank's part of the cells around a vertex.
struct Star {
  struct Visit {
    int cell, corner;
  };

  /// The first unknown at the vertex, whose owner solves the star.
  int centre;
  /// Those that are not fixed.
  std::vector<int> unknowns;
  std::vector<Visit> visits;
  /// For each visit and member, its place among the unknowns, or `unused`.
  std::vector<std::int16_t> places;
  /// −1 if no other rank has a part. Otherwise stars with a cell in common have different colours.
  int colour = -1;

  static constexpr std::int16_t unused = -1;
};

/// Collective. At each vertex's first unknown, the mean of some values on the cells around it. The rest is zero.
Vector means_over_stars(const UnknownLayout& layout, const StarMembers& members, const Vector& of_cells);

/// Collective. In the order of their first cells.
std::vector<Star> find_stars(const UnknownLayout& layout, const Constraints& constraints, const StarMembers& members);

} // namespace emapr
