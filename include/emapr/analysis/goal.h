#pragma once

#include <emapr/analysis/steady_equations.h>
#include <emapr/statistics/statistics.h>

namespace emapr {

/// The number that `accuracy/goal` makes of a steady flow's statistics.
class Goal {
public:
  /// Throws an InputError unless it is a formula of the row's columns.
  Goal(const Case& settings, const Row& model);

  /// Throws a RunError if a column has no value, or the goal is not finite.
  double value(const Row& row) const { return evaluate(root_, row); }
  /// Its derivative by each column that it names.
  std::map<std::string, double> slopes(const Row& row) const;

private:
  double evaluate(FormulaGraph::Node root, const Row& row) const;

  Origin origin_;
  /// They stand in the formula as the scalars do in a law.
  std::vector<std::string> columns_;
  FormulaGraph graph_;
  FormulaGraph::Node root_;
  std::vector<FormulaGraph::Node> slopes_;
};

/// Collective. A row with the columns that the statistics of a problem have.
Row empty_row(const Problem& problem, Statistics& statistics);

/// A goal's slopes by Reaction::forces, and by each scalar's fluxes.
struct BoundaryWeights {
  Vector forces;
  FieldVectors fluxes;
};

/// A goal as a function of a problem's unknowns. All is collective.
class GoalFunctional {
public:
  /// It keeps references to both.
  GoalFunctional(const Case& settings, Problem& problem);

  double value(const SteadyEquations& equations);
  /// By the free unknowns. It fills `weights`, which must be empty, if they are given. Throws a RunError if it names a
  /// column that has no derivative.
  Vector gradient(const SteadyEquations& equations, BoundaryWeights* weights = nullptr);

private:
  const Case& settings_;
  Statistics statistics_;
};

} // namespace emapr
