#pragma once

#include <emapr/analysis/instance.h>
#include <emapr/analysis/steady_equations.h>

#include <optional>

// How far a steady flow's goal is from that of the exact flow in the true geometry. The mesh has a forest. All is
// collective.
namespace emapr {

/// Where a goal's error arises.
struct ErrorShares {
  /// For each cell, about what its element adds to the error, and what its walls add by missing the geometry.
  Vector of_element, of_walls;
  /// What the goal would change by if all curved walls moved by a unit of length, as a bound.
  double wall_slope = 0;
  /// What the error would be if nothing cancelled.
  double bound = 0;
  /// What rounding the unknowns does to the goal.
  double round_off = 0;
};

/// Weighs the errors of the flow's fields by those of the goal's adjoint, as the residual of Becker and Rannacher's
/// method does. It frees the problem's preconditioners.
ErrorShares find_error_shares(Instance& instance, const SteadyPoint& point, double goal);

/// The element that a flow is compared with: of the next order, or at the highest, on cells of half the size.
struct RicherElement {
  RicherElement(const Discretization& own, int dim);
  Discretization discretization;
  int bisections = 0;
  /// The share of the error that it may leave. At a corner that is much.
  double error_left;
};

struct GoalError {
  /// Of the absolute error. Nothing if there is no richer flow to compare with.
  std::optional<double> estimate;
  /// The part that no refinement removes: the first mesh's walls are not quite the geometry's.
  double of_geometry = 0;
  ErrorShares shares;
};

/// Solves the flow again with the RicherElement. Throws a RunError if it is interrupted.
GoalError estimate_goal_error(Instance& instance, const SteadyPoint& point, double goal);

} // namespace emapr
