#pragma once

#include <array>
#include <cstdint>
#include <functional>
#include <map>
#include <memory>
#include <optional>
#include <tuple>
#include <vector>

namespace emapr {

/// What a formula may depend on. The first three are the axes, and the case's scalars count on from the last.
enum class Variable : int { x, y, z, t, shear_rate, cell_size, first_scalar };

constexpr Variable scalar_variable(int index) {
  return static_cast<Variable>(static_cast<int>(Variable::first_scalar) + index);
}

/// A bit for each Variable.
using VariableSet = std::uint64_t;

constexpr VariableSet bit_of(Variable variable) {
  return VariableSet{1} << static_cast<unsigned>(variable);
}
constexpr VariableSet position_variables = bit_of(Variable::x) | bit_of(Variable::y) | bit_of(Variable::z);
constexpr VariableSet scalar_variables = ~(bit_of(Variable::first_scalar) - 1);

/// A function of t that no formula gives. Its derivative counts as 0.
using TimeFunction = std::shared_ptr<const std::function<double(double)>>;

/// A comparison gives 0 or 1. `choose` gives its second operand if the first is not 0, and else its third.
enum class Operation {
  number,
  variable,
  add,
  subtract,
  multiply,
  divide,
  power,
  less,
  less_equal,
  equal,
  choose,
  atan2,
  call,
  time_function
};

/// Formulas as one list of operations on earlier results. Equal parts stand in it once, and parts without a variable
/// are folded into numbers.
class FormulaGraph {
public:
  /// A place in the list, which stands for the formula that ends there.
  using Node = int;
  static constexpr Node none = -1;

  struct Entry {
    Operation operation = Operation::number;
    std::array<Node, 3> operands{none, none, none};
    /// The Variable, or the place of the UnaryFunction or the TimeFunction.
    int index = 0;
    double value = 0;
    VariableSet variables = 0;
  };

  Node number(double value);
  Node variable(Variable which);
  Node apply(Operation operation, Node a, Node b, Node c = none);
  Node call(int function, Node a);
  /// Its value at t.
  Node call(const TimeFunction& function);
  const std::vector<TimeFunction>& time_functions() const { return time_functions_; }

  /// A formula of another graph, with nodes of this one in place of some variables. A TimeFunction keeps the true t.
  Node copy(const FormulaGraph& other, Node root, const std::map<Variable, Node>& replacements = {});

  int size() const { return static_cast<int>(entries_.size()); }
  /// A copy, since the list may move as it grows.
  Entry operator[](Node node) const { return entries_[node]; }
  bool is_number(Node node, double value) const {
    return entries_[node].operation == Operation::number && entries_[node].value == value;
  }

  /// All that some formulas are computed from, themselves included, ascending. It does not look into the given nodes.
  std::vector<Node> parts_of(const std::vector<Node>& roots, const std::vector<Node>& given = {}) const;

  /// The largest parts of some formulas that have a variable of this set, and no other.
  std::vector<Node> largest_parts_in(VariableSet variables, const std::vector<Node>& roots) const;

private:
  Node insert(Entry entry);

  std::vector<Entry> entries_;
  std::vector<TimeFunction> time_functions_;
  std::map<std::tuple<Operation, std::array<Node, 3>, int, std::uint64_t>, Node> places_;
};

} // namespace emapr
