#pragma once

#include <emapr/forms/field_gradient.h>
#include <emapr/forms/wall_force.h>
#include <emapr/space/pressure_space.h>

namespace emapr {

/// Where the output of a step reads the pressure. The watched cells are those of probes and forces.
enum class PressureNeed { none, watched, everywhere };

/// What follows from a solved momentum equation, beside the velocity.
struct Reaction {
  PressureNeed extent = PressureNeed::none;
  /// All coefficients of the true pressure, cell by cell. Outside the extent they mean nothing.
  Vector pressure;
  /// For each boundary that the case asks for, three components of the force and three of the torque.
  Vector forces;

  bool exists() const { return extent != PressureNeed::none; }
};

/// Recovers the whole pressure, and the forces on some boundaries, from a solved momentum equation.
class Reactions {
public:
  /// Collective.
  Reactions(const Space& space, const Discretization& discretization, const BoundaryConditions& boundary,
            const std::vector<int>& walls);

  /// From now on `watched` stands for these cells too.
  void watch(const std::vector<int>& cells);

  /// Collective. `solution` has the cells' mean pressures, less the hydrostatic one.
  void evaluate(const SolvedMomentum& equation, const Vector& solution, const HydrostaticPressure& hydrostatic,
                PressureNeed need, Reaction& result) const;

  /// Collective. Adds the gradient of the sum of its coefficients and forces with these weights, at a steady solution.
  void add_gradient(const SolvedMomentum& equation, const Vector& solution, Reaction weights,
                    FieldGradient& gradient) const;

private:
  class Probe;

  bool is_needed(int batch, const Reaction& result) const {
    return result.extent == PressureNeed::everywhere || watched_batches_[batch];
  }
  /// Whether the solver's pressure, whose mean is zero in a closed piece, has another mean than the true one.
  bool shifts_levels() const { return levels_.has_closed_piece() && (kinetic_ != 0 || space_.has_curved_batches()); }
  /// Sets the coefficients of a batch's cells, from their residual, which is used up, and their velocity.
  void recover_pressure(int batch, CellField& residual, const CellField& u, const double* means,
                        Vector& pressure) const;
  void add_hydrostatic(const HydrostaticPressure& hydrostatic, Reaction& result) const;
  /// Of the pressure 1, for the axis −1, or of a coordinate from the origin.
  const Reaction& unit_reaction(int axis, const Point& origin) const;

  const Space& space_;
  double kinetic_;
  PressureLevels levels_;
  mutable std::optional<PressureProjection> projection_;
  std::vector<WallForce> walls_;
  std::vector<bool> watched_batches_;
  mutable std::array<Reaction, 4> unit_reactions_;
};

} // namespace emapr
