#pragma once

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

private:
  bool is_needed(int batch, const Reaction& result) const {
    return result.extent == PressureNeed::everywhere || watched_batches_[batch];
  }
  void recover_pressure(const SolvedMomentum& equation, const double* means, Reaction& result) const;

  void add_kinetic_pressure(const double* velocity, Reaction& result) const;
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
