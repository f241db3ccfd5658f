#include <emapr/base/assert.h>
#include <emapr/input/expressions/expression_functions.h>
#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/input/expressions/formula_parser.h>

#include <cstdlib>

namespace emapr {
namespace {

Formula combined(Operation operation, const Formula& a, const Formula& b) {
  EMAPR_ASSERT(a.graph == b.graph);
  return {a.graph, a.graph->apply(operation, a.node, b.node)};
}

/// Of a node, from the derivatives of its operands.
Formula chain_rule(const Formula& whole, const std::array<Formula, 3>& slopes) {
  FormulaGraph* graph = whole.graph;
  const FormulaGraph::Entry entry = (*graph)[whole.node];
  const Formula a{graph, entry.operands[0]};
  const Formula b{graph, entry.operands[1]};
  switch (entry.operation) {
  case Operation::variable:
    return whole.number(1);
  case Operation::add:
    return slopes[0] + slopes[1];
  case Operation::subtract:
    return slopes[0] - slopes[1];
  case Operation::multiply:
    return slopes[0] * b + a * slopes[1];
  case Operation::divide:
    return (slopes[0] - whole * slopes[1]) / b;
  case Operation::power:
    return b * combined(Operation::power, a, b - b.number(1)) * slopes[0] + whole * function_of("ln", a) * slopes[1];
  case Operation::atan2:
    return (slopes[0] * b - a * slopes[1]) / (a * a + b * b);
  case Operation::choose:
    return slopes[1].node == slopes[2].node
               ? slopes[1]
               : Formula{graph, graph->apply(Operation::choose, a.node, slopes[1].node, slopes[2].node)};
  case Operation::call: {
    const std::string text = unary_functions()[entry.index].derivative;
    const auto argument = [&](const std::string& /*name*/) { return a.node; };
    return Formula{graph, parse_formula(tokenize(text), argument, text, {}, *graph)} * slopes[0];
  }
  default:
    return whole.number(0);
  }
}

/// Parts of t alone, each with its exponent.
using TimeFactors = std::map<FormulaGraph::Node, int>;
/// A sum: for each product of those, its factor without t.
using SeparatedSum = std::map<TimeFactors, Formula>;

void add_term(SeparatedSum& sum, const TimeFactors& of_time, const Formula& rest) {
  if (const auto [term, is_new] = sum.try_emplace(of_time, rest); !is_new)
    term->second = term->second + rest;
}

/// With the exponent −1 it is the quotient, and b must have one term. It is empty if both have several: multiplied out,
/// a power of x − ct would lose its digits where that is small.
SeparatedSum product_of(const SeparatedSum& a, const SeparatedSum& b, int exponent) {
  if (a.size() > 1 && b.size() > 1)
    return {};
  SeparatedSum product;
  for (const auto& [left_time, left] : a)
    for (const auto& [right_time, right] : b) {
      TimeFactors of_time = left_time;
      for (const auto& [node, power] : right_time)
        of_time[node] += exponent * power;
      add_term(product, of_time, exponent > 0 ? left * right : left / right);
    }
  return product;
}

/// Empty if it cannot be separated.
SeparatedSum separated(const Formula& whole, const std::vector<SeparatedSum>& sums) {
  const FormulaGraph::Entry entry = (*whole.graph)[whole.node];
  if ((entry.variables & bit_of(Variable::t)) == 0)
    return {{TimeFactors(), whole}};
  const bool has_position = entry.variables != bit_of(Variable::t);
  if (entry.operation == Operation::multiply ||
      (entry.operation == Operation::divide && sums[entry.operands[1]].size() == 1))
    return product_of(sums[entry.operands[0]], sums[entry.operands[1]],
                      entry.operation == Operation::multiply ? 1 : -1);
  if (!has_position)
    return {{TimeFactors{{whole.node, 1}}, whole.number(1)}};
  if (entry.operation != Operation::add && entry.operation != Operation::subtract)
    return {};
  SeparatedSum sum = sums[entry.operands[0]];
  for (const auto& [of_time, rest] : sums[entry.operands[1]])
    add_term(sum, of_time, entry.operation == Operation::add ? rest : -1 * rest);
  return sum;
}

} // namespace

Formula operator+(const Formula& a, const Formula& b) {
  return a.is(0) ? b : b.is(0) ? a : combined(Operation::add, a, b);
}

Formula operator-(const Formula& a, const Formula& b) {
  return b.is(0) ? a : combined(Operation::subtract, a, b);
}

Formula operator*(const Formula& a, const Formula& b) {
  return a.is(0) || b.is(1) ? a : b.is(0) || a.is(1) ? b : combined(Operation::multiply, a, b);
}

Formula operator/(const Formula& a, const Formula& b) {
  return a.is(0) || b.is(1) ? a : combined(Operation::divide, a, b);
}

Formula function_of(const char* name, const Formula& argument) {
  const int function = find_unary_function(name);
  EMAPR_ASSERT(function >= 0);
  return {argument.graph, argument.graph->call(function, argument.node)};
}

Formula derivative(const Formula& formula, Variable variable) {
  FormulaGraph& graph = *formula.graph;
  const Formula zero = formula.number(0);
  std::vector<Formula> slopes(formula.node + 1, zero);
  for (const FormulaGraph::Node node : graph.parts_of({formula.node})) {
    const FormulaGraph::Entry entry = graph[node];
    const auto slope = [&](int i) {
      return entry.operands[i] == FormulaGraph::none ? zero : slopes[entry.operands[i]];
    };
    if ((entry.variables & bit_of(variable)) != 0)
      slopes[node] = chain_rule({&graph, node}, {slope(0), slope(1), slope(2)});
  }
  return slopes[formula.node];
}

std::optional<Formula> with_time_separated(const Formula& formula, std::size_t most_terms) {
  constexpr int largest_exponent = 64;
  std::vector<SeparatedSum> sums(formula.node + 1);
  for (const FormulaGraph::Node node : formula.graph->parts_of({formula.node})) {
    sums[node] = separated({formula.graph, node}, sums);
    if (sums[node].empty() || sums[node].size() > most_terms)
      return std::nullopt;
    for (const auto& term : sums[node])
      for (const auto& [part, exponent] : term.first)
        if (std::abs(exponent) > largest_exponent || term.first.size() > most_terms)
          return std::nullopt;
  }
  Formula sum = formula.number(0);
  for (const auto& [of_time, rest] : sums[formula.node]) {
    Formula factor = formula.number(1);
    for (const auto& [node, exponent] : of_time)
      factor = factor * combined(Operation::power, {formula.graph, node}, formula.number(exponent));
    sum = sum + factor * rest;
  }
  return sum;
}

} // namespace emapr
