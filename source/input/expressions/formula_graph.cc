#include <emapr/base/assert.h>
#include <emapr/input/expressions/formula_evaluator.h>
#include <emapr/input/expressions/formula_graph.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <set>

namespace emapr {

FormulaGraph::Node FormulaGraph::insert(Entry entry) {
  std::array<double, 3> values{};
  for (int i = 0; i < 3 && entry.operands[i] != none; ++i) {
    entry.variables |= entries_[entry.operands[i]].variables;
    values[i] = entries_[entry.operands[i]].value;
  }
  if (entry.variables == 0 && entry.operation != Operation::number)
    entry = {Operation::number, {none, none, none}, 0, result_of(entry, values)};
  std::uint64_t bits = 0;
  std::memcpy(&bits, &entry.value, sizeof(bits));
  const auto [place, is_new] = places_.try_emplace({entry.operation, entry.operands, entry.index, bits}, size());
  if (is_new)
    entries_.push_back(entry);
  return place->second;
}

FormulaGraph::Node FormulaGraph::number(double value) {
  return insert({Operation::number, {none, none, none}, 0, value});
}

FormulaGraph::Node FormulaGraph::variable(Variable which) {
  return insert({Operation::variable, {none, none, none}, static_cast<int>(which), 0, bit_of(which)});
}

FormulaGraph::Node FormulaGraph::call(int function, Node a) {
  return insert({Operation::call, {a, none, none}, function});
}

FormulaGraph::Node FormulaGraph::call(const TimeFunction& function) {
  const auto index = std::find(time_functions_.begin(), time_functions_.end(), function) - time_functions_.begin();
  if (static_cast<std::size_t>(index) == time_functions_.size())
    time_functions_.push_back(function);
  return insert({Operation::time_function, {variable(Variable::t), none, none}, static_cast<int>(index)});
}

FormulaGraph::Node FormulaGraph::apply(Operation operation, Node a, Node b, Node c) {
  EMAPR_ASSERT(a != none && b != none && (c != none) == (operation == Operation::choose));
  // A few products are much quicker than pow.
  if (const double exponent = entries_[b].value; operation == Operation::power && entries_[a].variables != 0 &&
                                                 exponent >= 1 && exponent <= 8 && exponent == std::floor(exponent)) {
    Node product = a;
    for (int factors = 1; factors < static_cast<int>(exponent); ++factors)
      product = insert({Operation::multiply, {a, product, none}});
    return product;
  }
  const bool commutes = operation == Operation::add || operation == Operation::multiply;
  return insert({operation, {commutes ? std::min(a, b) : a, commutes ? std::max(a, b) : b, c}});
}

FormulaGraph::Node FormulaGraph::copy(const FormulaGraph& other, Node root,
                                      const std::map<Variable, Node>& replacements) {
  std::vector<Node> copies(root + 1, none);
  for (const Node node : other.parts_of({root})) {
    const Entry entry = other[node];
    const auto operand = [&](int i) { return entry.operands[i] == none ? none : copies[entry.operands[i]]; };
    if (entry.operation == Operation::number) {
      copies[node] = number(entry.value);
    } else if (entry.operation == Operation::variable) {
      const auto replacement = replacements.find(static_cast<Variable>(entry.index));
      copies[node] = replacement != replacements.end() ? replacement->second : insert(entry);
    } else if (entry.operation == Operation::call) {
      copies[node] = call(entry.index, operand(0));
    } else if (entry.operation == Operation::time_function) {
      copies[node] = call(other.time_functions_[entry.index]);
    } else {
      copies[node] = apply(entry.operation, operand(0), operand(1), operand(2));
    }
  }
  return copies[root];
}

std::vector<FormulaGraph::Node> FormulaGraph::parts_of(const std::vector<Node>& roots,
                                                       const std::vector<Node>& given) const {
  std::vector<bool> is_part(size());
  for (const Node root : roots)
    is_part[root] = true;
  const std::set<Node> closed(given.begin(), given.end());
  std::vector<Node> parts;
  for (Node node = size() - 1; node >= 0; --node) {
    if (!is_part[node])
      continue;
    parts.push_back(node);
    for (const Node operand : entries_[node].operands)
      if (operand != none && closed.count(node) == 0)
        is_part[operand] = true;
  }
  std::reverse(parts.begin(), parts.end());
  return parts;
}

std::vector<FormulaGraph::Node> FormulaGraph::largest_parts_in(VariableSet variables,
                                                               const std::vector<Node>& roots) const {
  std::vector<Node> within;
  for (Node node = 0; node < size(); ++node)
    if (entries_[node].variables != 0 && (entries_[node].variables & ~variables) == 0)
      within.push_back(node);
  const std::vector<Node> parts = parts_of(roots, within);
  std::vector<Node> largest;
  std::set_intersection(parts.begin(), parts.end(), within.begin(), within.end(), std::back_inserter(largest));
  return largest;
}

} // namespace emapr
