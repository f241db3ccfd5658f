#pragma once

#include <emapr/space/boundary_conditions.h>
#include <emapr/time/schedule.h>
#include <emapr/time/state.h>

#include <algorithm>

namespace emapr {

/// One column's value in one row.
struct Entry {
  std::string column;
  /// None for a value that does not exist yet.
  std::optional<double> value;
};
using Row = std::vector<Entry>;

/// Null if the row has no such column.
inline const Entry* find_entry(const Row& row, const std::string& column) {
  const auto found = std::find_if(row.begin(), row.end(), [&](const Entry& entry) { return entry.column == column; });
  return found != row.end() ? &*found : nullptr;
}

/// The columns of statistics.csv that tell of the run, and not of the flow.
inline constexpr std::array columns_of_the_run{"step", "time", "cfl", "iterations", "unknowns"};

/// The gradient of a weighted sum of columns by all that statistics read of a State. Vectors of unknowns and of cells
/// have this rank's part, and the others the whole.
struct StateGradient {
  /// Takes a column's weight, so that no other group uses it too. 0 if it has none.
  double take(const std::string& column) {
    const auto entry = weights.extract(column);
    return entry ? entry.mapped() : 0;
  }

  std::map<std::string, double> weights;
  /// A positive size for each field.
  Vector sizes;
  Vector velocity;
  Reaction reaction;
  /// With `at_nodes` and `fluxes`.
  std::vector<ScalarState> scalars;
  Point driving_force;
};

/// A group of columns of statistics.csv.
class Statistic {
public:
  virtual ~Statistic() = default;

  /// Appends the same columns each time, with the same values on every rank.
  virtual void append(const State& state, Row& row) = 0;

  /// Collective. Adds the gradients of its columns at a steady state, which it may change for a while. A column whose
  /// weight no group takes has none.
  virtual void add_gradient(State& /*state*/, StateGradient& /*gradient*/) {}

  /// Where `append` reads the pressure. Elsewhere it is not computed.
  virtual PressureNeed pressure_need() const { return PressureNeed::none; }
  /// The cells of this rank that `watched` stands for, beside those of the forces.
  virtual std::vector<int> watched_cells() const { return {}; }
};

/// Whether this entry of a vector and its moment, three numbers each, exists in a dimension.
inline bool is_wrench_component(int i, int dim) {
  return dim == 3 || (i >= 3) == (i % 3 == 2);
}

/// Whether a state lies beyond a time, by more than round-off.
inline bool has_passed(const State& state, double time) {
  return state.time > time + Span{state.time, state.step_length}.slack();
}

/// What statistics are made from. They may keep the references.
struct StatisticSetup {
  const Case& settings;
  const Space& space;
  const BoundaryConditions& boundary;
};

/// Each file of source/statistics defines one. It gives null if the case does not ask for its columns.
using StatisticFactory = std::unique_ptr<Statistic>(const StatisticSetup& setup);

} // namespace emapr
