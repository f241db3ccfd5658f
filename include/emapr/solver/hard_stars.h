#pragma once

#include <emapr/algebra/stars.h>
#include <emapr/solver/block_operator.h>
#include <emapr/solver/method_choice.h>

namespace emapr {

/// The stars in which a smoother would fail or crawl, and whose unknowns join the coarse level instead: where
/// convection or rotation outweighs both inertia and viscosity, and where the cells are very thin. All is collective
/// but `measure`.
class HardStars {
public:
  /// It keeps references. At first there are none.
  HardStars(const BlockOperator& system, const StarMembers& members, MethodChoice& choice);

  /// Hears of a cell's present matrix.
  void measure(int cell, const Table& matrix);
  /// Chooses by those measures, unless the present stars will do. Returns whether they have changed.
  bool choose();
  /// For a cycle that has been too slow: from now on more stars count as hard.
  void tighten() { limit_ *= 0.6; }

  /// For each unknown, whether it is the centre of such a star, and whether it is in one.
  const std::vector<bool>& centres() const { return centres_; }
  std::vector<bool> unknowns() const { return unknowns_of(centres_); }

private:
  std::vector<bool> unknowns_of(const std::vector<bool>& centres) const;
  /// Of all ranks' unknowns.
  double share(const std::vector<bool>& is_marked) const;

  const BlockOperator& system_;
  const UnknownLayout& layout_;
  const StarMembers& members_;
  MethodChoice& choice_;
  /// Of each cell, and of each star; 1 is as much as a smoother bears.
  Vector skewness_, thinness_;
  double limit_ = 1;
  std::vector<bool> centres_;
  Vector weights_;
};

} // namespace emapr
