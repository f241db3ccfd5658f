#pragma once

#include <emapr/algebra/nonlinear.h>
#include <emapr/solver/auto_preconditioner.h>

#include <map>

namespace emapr {

/// A field's time derivative is σ x + history. Its other terms are taken at θ x + (1 − θ) old. Null is zero.
struct FieldStep {
  double sigma = 0;
  const Vector* history = nullptr;
  const Vector* old = nullptr;
};

/// The equations of a time step, of an iteration towards a steady flow, or of a projection.
struct Step {
  /// For the first fields. The others have no time derivative.
  std::vector<FieldStep> fields;
  /// The factors of the terms of these roles.
  double diffusion = 1, source = 1;
  double theta = 1;
  /// The advecting velocity, without which there is no transport. Picard's and Newton's methods take their iterate.
  const Vector* advecting = nullptr;
  Linearization linearization = Linearization::extrapolated;
  /// The weights of mass and diffusion that the preconditioners are made for, if they are others.
  std::optional<Weights> nominal = {};
  /// See Iterate.
  const Term* load = nullptr;
  /// On this rank, for the floor that round-off sets.
  double largest_force = 0;
  bool tests_pressure = false;
  /// Whether the residual must show that a steady state has been reached.
  bool is_steady = false;
  /// The part of the linear tolerance that it may use.
  double tolerance_share = 1;
};

/// A system of all fields, with the tangents that the equations have.
struct LinearizedSystem {
  /// The preconditioners are made for the second.
  FieldWeights weights, nominal;
  Action action;
  /// See BlockOperator::compare_alike.
  Vector sizes;
};

/// Solves steps of a problem's equations. The vectors x hold a guess for each field, with the boundary values. All is
/// collective, and throws a RunError if it fails.
class Solver {
public:
  /// It keeps a reference to the equations, and linearizes them. The outlook helps to choose the
  /// preconditioner, and the log hears what is given up for lack of memory.
  Solver(Equations& equations, const Discretization& discretization, const SolverSettings& settings,
         bool is_far_from_symmetric, Timings& timings, const Outlook& outlook, Log* log = nullptr);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;

  /// For all fields. Picard's and Newton's methods converge the active ones together, and the others follow. Otherwise
  /// the scalars come first, and then the flow. Scalars that depend on each other are solved together.
  Improvement solve(const Step& step, FieldVectors& x);
  /// For some of them, with the others as they are.
  Improvement solve(const Step& step, FieldSet fields, FieldVectors& x);
  /// One iteration of that.
  Improvement improve(const Step& step, FieldSet fields, FieldVectors& x, const Improvement& previous);

  /// Returns the solution for a right-hand side, which is used up, to a relative tolerance. It lets go of what solves
  /// any other system.
  Vector solve(const LinearizedSystem& system, Vector& right_side, double tolerance);
  /// Frees all preconditioners, which is collective too: see Mumps. They are made again when they are needed.
  void release() { stages_.clear(); }

  /// Of a field's equation, which x has just solved. It is valid until the next call of any function here.
  Residual residual(const Step& step, FieldId field, const FieldVectors& x);
  /// Where it takes the terms: θ x + (1 − θ) old. It leaves that residual invalid.
  const FieldPointers& blended(const Step& step, const FieldVectors& x);
  /// The same for the last residual.
  const FieldPointers& blended() const { return iterate_.w; }

  /// The Jacobian of all fields, with the weights and tangents that each had last.
  const BlockOperator& last_jacobian();
  const SystemSetup& setup() const { return setup_; }
  PreconditionerKind preconditioner() const { return choice_.kind(); }
  const MethodChoice& choice() const { return choice_; }

private:
  /// The system of some fields, and what solves it.
  struct Stage {
    Stage(const SystemSetup& setup, FieldSet fields, const SolverSettings& settings, MethodChoice& choice,
          Timings& timings)
        : system(setup, fields), preconditioner(system, choice, timings),
          krylov(system, preconditioner, {settings.tolerance, settings.nonlinear_tolerance}) {}

    BlockOperator system;
    AutoPreconditioner preconditioner;
    KrylovSolver krylov;
    /// That of its last linearized solve.
    std::int64_t linearization = -1;
  };

  Stage& stage_of(FieldSet fields, Action action = Action::derivative);
  bool uses_newton(const Step& step) const;
  bool is_nonlinear(const Step& step, FieldSet fields) const;
  /// Sets iterate_, with the rates of these fields.
  void blend(const Step& step, FieldSet fields, const FieldVectors& x);
  /// Linearizes one field's terms at a, and sets their weights.
  void linearize(const Step& step, FieldId field, const FieldPointers& a, bool has_flow);
  /// Linearizes at x, finds the residual, and calls `solve(krylov, goal, residual, unknowns)`.
  template <typename Solve>
  Improvement correct_with(const Step& step, FieldSet fields, FieldVectors& x, const Solve& solve);

  Equations& equations_;
  SolverSettings settings_;
  Timings& timings_;
  Incompressibility incompressibility_;
  SystemSetup setup_, transposed_setup_;
  MethodChoice choice_;
  std::map<std::pair<FieldSet, Action>, Stage> stages_;
  Iterate iterate_;
  FieldWeights weights_;
  FieldVectors rates_, blends_;
  Vector unknowns_, residual_;
};

} // namespace emapr
