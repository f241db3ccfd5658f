#pragma once

#include <emapr/input/expressions/formula_graph.h>

namespace emapr {

/// Of one operation, from the values of its operands.
double result_of(const FormulaGraph::Entry& entry, const std::array<double, 3>& operands);

/// Computes some nodes of a graph from others, at `width` points that have one t. It is for one thread.
template <int width>
class FormulaEvaluator {
public:
  using Values = std::array<double, width>;

  /// The inputs must cover all variables of the outputs. It keeps no reference.
  FormulaEvaluator(const FormulaGraph& graph, const std::vector<FormulaGraph::Node>& inputs,
                   const std::vector<FormulaGraph::Node>& outputs);

  /// It keeps its values from run to run.
  Values& input(std::size_t i) { return registers_[i]; }
  const Values& output(std::size_t i) const { return registers_[outputs_[i]]; }

  void run();

private:
  struct Step {
    Operation operation;
    int function, result;
    std::array<int, 3> operands;
  };

  std::vector<Step> steps_;
  std::vector<Values> registers_;
  std::vector<int> outputs_;
  std::vector<TimeFunction> time_functions_;
};

/// Enough points to make the cost of choosing an operation small, and few enough for the first cache.
constexpr int evaluation_width = 32;

extern template class FormulaEvaluator<1>;
extern template class FormulaEvaluator<evaluation_width>;

} // namespace emapr
