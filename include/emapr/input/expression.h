#pragma once

#include <emapr/base/point.h>
#include <emapr/input/expressions/formula_graph.h>
#include <emapr/input/origin.h>

#include <functional>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace emapr {

/// The values of a case's own names.
using Constants = std::map<std::string, double>;

class Expression;

/// Names that stand for expressions: the case's `functions`, and the further variables that some keys have. A constant
/// of the same name wins.
using Definitions = std::map<std::string, Expression>;

const Definitions& no_definitions();

/// A function of x, y, z and t, or of further variables. Copies share their scratch, so it is for one thread.
class Expression {
public:
  /// Throws an InputError that begins with the origin.
  Expression(const std::string& text, const Constants& constants, const Origin& origin,
             const Definitions& definitions = no_definitions());

  /// It keeps no reference to the graph.
  Expression(const FormulaGraph& graph, FormulaGraph::Node root);
  explicit Expression(Variable variable);
  explicit Expression(const TimeFunction& function);

  /// It must have no further variable. A value that is not finite is returned as it is.
  double operator()(const Point& x, double t) const;

  /// Those that the formula names, even where that has no effect.
  VariableSet variables() const;
  bool depends_on_time() const { return (variables() & bit_of(Variable::t)) != 0; }

  /// True if it has no variable and its value is 0.
  bool is_zero() const { return variables() == 0 && (*this)({}, 0) == 0; }

  /// Adds its formula to a graph. See FormulaGraph::copy.
  FormulaGraph::Node copy_into(FormulaGraph& graph,
                               const std::map<Variable, FormulaGraph::Node>& replacements = {}) const;

private:
  struct Body;
  std::shared_ptr<Body> body_;
};

/// The finite value of an expression that has no variable. Throws an InputError that begins with the origin.
double evaluate_number(const std::string& text, const Constants& constants, const Origin& origin,
                       const Definitions& definitions = no_definitions());

/// Those that a formula may call, in alphabetical order.
std::vector<std::string> function_names();

/// True for the variables, pi and the functions.
bool is_built_in_name(const std::string& name);

/// The values of a field at points of a space of `dim` dimensions, and at a time. It may throw an InputError.
using PointFunction = std::function<std::vector<Point>(int dim, const std::vector<Point>& points, double t)>;

/// A scalar or vector field: formulas, or else a function. One that was not set has neither, and is zero.
struct Field {
  std::vector<Expression> components;
  Origin origin;
  /// It is dear to call, so give it many points at once. It has the components that its key needs.
  PointFunction function = {};

  bool is_set() const { return !components.empty() || function; }
  bool is_zero() const;
  bool depends_on_time() const { return (variables() & bit_of(Variable::t)) != 0; }
  /// Those of any component. A function has x, y, z and t.
  VariableSet variables() const;
  bool depends_on_scalars() const { return (variables() & scalar_variables) != 0; }

  /// Components that the field does not have are zero. Values that are not finite are returned as they are.
  std::vector<Point> at(int dim, const std::vector<Point>& points, double t) const;
  /// The same at one point, for a field without a function.
  Point operator()(const Point& x, double t) const;

  /// The same field times a number.
  Field scaled(double factor) const;
};

} // namespace emapr
