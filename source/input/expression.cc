#include <emapr/base/assert.h>
#include <emapr/base/text.h>
#include <emapr/input/expression.h>
#include <emapr/input/expressions/expression_functions.h>
#include <emapr/input/expressions/formula_evaluator.h>
#include <emapr/input/expressions/formula_parser.h>
#include <emapr/input/limits.h>
#include <emapr/input/text/characters.h>

#include <algorithm>
#include <cmath>
#include <optional>

namespace emapr {
namespace {

/// In the order of Variable.
constexpr std::string_view variable_names = "xyzt";

bool is_variable(const std::string& name) {
  return name.size() == 1 && variable_names.find(name[0]) != std::string_view::npos;
}

const std::set<std::string>& built_in_values() {
  static const std::set<std::string> names{"x", "y", "z", "t", "pi"};
  return names;
}

} // namespace

struct Expression::Body {
  FormulaGraph graph;
  FormulaGraph::Node root = FormulaGraph::none;
  /// Made when it is first needed.
  std::optional<FormulaEvaluator<1>> evaluator;
  VariableSet variables = 0;
};

const Definitions& no_definitions() {
  static const Definitions none;
  return none;
}

Expression::Expression(const std::string& text, const Constants& constants, const Origin& origin,
                       const Definitions& definitions)
    : body_(std::make_shared<Body>()) {
  std::set<std::string> values = built_in_values();
  for (const auto& definition : definitions)
    values.insert(definition.first);
  FormulaGraph& graph = body_->graph;
  std::map<std::string, FormulaGraph::Node> copied;
  const auto node_of = [&](const std::string& name) {
    if (is_variable(name))
      return graph.variable(static_cast<Variable>(variable_names.find(name[0])));
    if (const auto constant = constants.find(name); constant != constants.end())
      return graph.number(constant->second);
    if (copied.count(name) == 0)
      copied[name] = definitions.at(name).copy_into(graph);
    if (static_cast<std::size_t>(graph.size()) > limits::expression_operations)
      origin.refuse(quote(trim(text)) + format(" has more than the limit of %zu operations, with those of its "
                                               "functions. Simplify it.",
                                               limits::expression_operations));
    return copied[name];
  };
  body_->root = parse_formula(checked_tokens(text, {values, built_in_functions(), constants}, origin), node_of, text,
                              origin, graph);
  body_->variables = graph[body_->root].variables;
  if (!std::isfinite(graph[body_->root].value))
    origin.refuse(quote(trim(text)) + " is not finite. Look for a division by zero, or the root or logarithm of a " +
                  "negative number.");
}

Expression::Expression(const FormulaGraph& graph, FormulaGraph::Node root) : body_(std::make_shared<Body>()) {
  body_->root = body_->graph.copy(graph, root);
  body_->variables = graph[root].variables;
}

Expression::Expression(Variable variable) : body_(std::make_shared<Body>()) {
  body_->root = body_->graph.variable(variable);
  body_->variables = bit_of(variable);
}

Expression::Expression(const TimeFunction& function) : body_(std::make_shared<Body>()) {
  body_->root = body_->graph.call(function);
  body_->variables = bit_of(Variable::t);
}

double Expression::operator()(const Point& x, double t) const {
  Body& body = *body_;
  if (body.variables == 0)
    return body.graph[body.root].value;
  if (!body.evaluator) {
    std::vector<FormulaGraph::Node> inputs;
    for (const Variable variable : {Variable::x, Variable::y, Variable::z, Variable::t})
      inputs.push_back(body.graph.variable(variable));
    body.evaluator.emplace(body.graph, inputs, std::vector{body.root});
  }
  for (int axis = 0; axis < 3; ++axis)
    body.evaluator->input(axis)[0] = x[axis];
  body.evaluator->input(3)[0] = t;
  body.evaluator->run();
  return body.evaluator->output(0)[0];
}

VariableSet Expression::variables() const {
  return body_->variables;
}

FormulaGraph::Node Expression::copy_into(FormulaGraph& graph,
                                         const std::map<Variable, FormulaGraph::Node>& replacements) const {
  return graph.copy(body_->graph, body_->root, replacements);
}

double evaluate_number(const std::string& text, const Constants& constants, const Origin& origin,
                       const Definitions& definitions) {
  const Expression expression(text, constants, origin, definitions);
  if (expression.variables() == 0)
    return expression(Point(), 0);
  const std::vector<Token> tokens = tokenize(text);
  const auto varying = std::find_if(tokens.begin(), tokens.end(), [&](const Token& token) {
    return is_variable(token.text) ||
           (definitions.count(token.text) > 0 && definitions.at(token.text).variables() != 0);
  });
  EMAPR_ASSERT(varying != tokens.end());
  origin.refuse(quote(trim(text)) + " must be a number, so it cannot depend on " + quote(varying->text) +
                ". Use only numbers, constants and functions.");
}

std::vector<std::string> function_names() {
  return {built_in_functions().begin(), built_in_functions().end()};
}

bool is_built_in_name(const std::string& name) {
  return built_in_values().count(name) + built_in_functions().count(name) > 0;
}

bool Field::is_zero() const {
  return !function &&
         std::all_of(components.begin(), components.end(), [](const Expression& e) { return e.is_zero(); });
}

VariableSet Field::variables() const {
  VariableSet all = function ? position_variables | bit_of(Variable::t) : 0;
  for (const Expression& component : components)
    all |= component.variables();
  return all;
}

std::vector<Point> Field::at(int dim, const std::vector<Point>& points, double t) const {
  if (function && !points.empty())
    return function(dim, points, t);
  std::vector<Point> values(points.size());
  std::transform(points.begin(), points.end(), values.begin(), [&](const Point& x) { return (*this)(x, t); });
  return values;
}

Field Field::scaled(double factor) const {
  if (factor == 1)
    return *this;
  Field result{{}, origin};
  for (const Expression& component : components) {
    FormulaGraph graph;
    const FormulaGraph::Node root = graph.apply(Operation::multiply, graph.number(factor), component.copy_into(graph));
    result.components.emplace_back(graph, root);
  }
  if (function)
    result.function = [factor, plain = function](int dim, const std::vector<Point>& points, double t) {
      std::vector<Point> values = plain(dim, points, t);
      for (Point& value : values)
        value = factor * value;
      return values;
    };
  return result;
}

Point Field::operator()(const Point& x, double t) const {
  EMAPR_ASSERT(!function);
  Point value;
  for (std::size_t i = 0; i < std::min(components.size(), value.size()); ++i)
    value[i] = components[i](x, t);
  return value;
}

} // namespace emapr
