#pragma once

#include <emapr/space/cell_values.h>
#include <emapr/statistics/statistic.h>

namespace emapr {

class Archive;

/// Averages over the planes across an axis, and over time. All is collective.
///
/// The axis is cut into layers, and in each a quantity is fitted by a polynomial of the element's order, to its values
/// at the points of a rule in the cells. If the cells lie in layers themselves, that is the L2 projection.
class Profiles {
public:
  /// It keeps the setup's references.
  explicit Profiles(const StatisticSetup& setup);

  /// From now on it reads states in another space, whose mesh has the same roots. The earlier one must still exist.
  void use(const StatisticSetup& setup);

  /// Call it with each state of a run in time, in order.
  void record(const State& state);
  /// Throws an InputError if the checkpoint's sums cannot be continued.
  void persist(Archive& archive, const State& state);

  /// One for each of some points along the axis. Before the averaging has begun, they are those of the state alone.
  std::vector<Row> rows(const State& state) const;

private:
  /// The moments of each quantity against each layer's Legendre polynomials, as [layer][quantity][polynomial]. The
  /// quantities are each component and each product of two, or without a state the polynomials themselves.
  Vector moments(const State* state) const;
  void find_samples(const State& state, std::vector<Simd>& samples) const;
  /// Each quantity's coefficients, in the same order.
  Vector fit(Vector sums) const;
  /// Turns the fits of the products into those of the covariances.
  void centre(Vector& coefficients) const;
  /// All quantities at a place in a layer between −1 and 1, or their slopes along the axis.
  Vector values_at(const Vector& coefficients, std::size_t layer, double place, bool slopes) const;
  /// u_τ, and whether the lower and the upper end are walls.
  std::pair<double, std::array<bool, 2>> friction_velocity(const Vector& coefficients) const;

  /// Those of the velocity, and then the scalars.
  int n_components() const { return setup_->space.dim() + static_cast<int>(setup_->settings.physics.scalars.size()); }
  std::size_t n_quantities() const { return n_components() + pairs_.size(); }

  std::optional<StatisticSetup> setup_;
  int axis_, n_polynomials_;
  Quadrature rule_;
  mutable std::optional<CellValues> values_;
  /// Between the layers, ascending.
  Vector levels_;
  /// The pairs of components whose product is averaged.
  std::vector<std::pair<int, int>> pairs_;
  /// Over time.
  Vector sums_;
  double duration_ = 0;
};

} // namespace emapr
