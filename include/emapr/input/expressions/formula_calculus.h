#pragma once

#include <emapr/input/expressions/formula_graph.h>

namespace emapr {

/// A node with its graph, for writing arithmetic. It drops terms that are the number 0, and factors that are 1.
struct Formula {
  FormulaGraph* graph;
  FormulaGraph::Node node;

  bool is(double value) const { return graph->is_number(node, value); }
  Formula number(double value) const { return {graph, graph->number(value)}; }
};

Formula operator+(const Formula& a, const Formula& b);
Formula operator-(const Formula& a, const Formula& b);
Formula operator*(const Formula& a, const Formula& b);
Formula operator/(const Formula& a, const Formula& b);
inline Formula operator*(double a, const Formula& b) {
  return b.number(a) * b;
}

/// A built-in function of one argument.
Formula function_of(const char* name, const Formula& argument);

/// At a jump or a kink, it is that of the side whose value the formula takes there.
Formula derivative(const Formula& formula, Variable variable);

/// The same function as a sum of products g(t) h(x, y, z), if sums, products and quotients alone join t to the
/// position, and this many terms are enough. It multiplies no sum of them by another.
std::optional<Formula> with_time_separated(const Formula& formula, std::size_t most_terms);

} // namespace emapr
