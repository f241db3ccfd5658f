#pragma once

#include <emapr/statistics/statistic.h>
#include <emapr/time/problem.h>

namespace emapr {

/// The steady equations F(x) = 0 of all of a problem's fields, with their Jacobian J and their mass M at one point.
/// Vectors are as in SystemLayout. All is collective. The problem has one linearization, so only the newest of these
/// may be used.
class SteadyEquations {
public:
  /// Gives the point the problem's boundary values. It keeps a reference to the problem.
  SteadyEquations(Problem& problem, SteadyPoint point);

  Problem& problem() const { return problem_; }
  const SystemLayout& layout() const { return system_.layout(); }
  const SteadyPoint& point() const { return point_; }
  /// The same as one vector.
  const Vector& unknowns() const { return unknowns_; }

  /// Of the velocity, a speed that matters to the flow even if it is at rest. Of a scalar, its range, or 0.
  const Vector& scales() const { return scales_; }
  /// The same, with a scalar's level or else 1 in place of 0. Those of an adjoint are the inverses.
  Vector sizes(Action action = Action::derivative) const;

  /// −F
  Vector residual() const;
  /// (shift M + J)⁻¹ b, or the same with the transpose. Throws a RunError.
  Vector solve(Vector b, double tolerance, Action action = Action::derivative, double shift = 0);
  Vector times_mass(const Vector& x);
  /// See BlockOperator::diagonal_of.
  const Vector& diagonal(Role role) const { return system_.diagonal_of(role); }
  /// Over all ranks, with the pressures.
  double dot(const Vector& a, const Vector& b) const;

  /// All that statistics read.
  State state(PressureNeed need) const;
  /// One that is zero, for the columns with these weights.
  StateGradient zero_gradient(const State& state, std::map<std::string, double> weights) const;
  /// From a gradient by the state to that by the free unknowns.
  Vector gradient(StateGradient by_state) const;

  /// All coefficients of the pressure that goes with a small perturbation, whose velocity changes at this rate.
  Vector pressure_of(const FieldVectors& perturbation, const Vector& rate) const;

private:
  Step step() const { return {{}, 1, 1, 1, &point_.fields[velocity_field], Linearization::newton}; }

  Problem& problem_;
  SteadyPoint point_;
  /// It has the weights of the mass, once that has been needed.
  BlockOperator system_;
  Vector unknowns_, scales_;
};

} // namespace emapr
