#include <emapr/analysis/goal.h>
#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/expressions/expression_syntax.h>
#include <emapr/input/expressions/formula_calculus.h>
#include <emapr/input/limits.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

namespace emapr {
namespace {

[[noreturn]] void refuse_column(const std::string& name, const Row& model, const Origin& origin) {
  std::vector<std::string> names;
  for (const Entry& entry : model)
    names.push_back(entry.column);
  origin.refuse(quote(name) + " is no column of statistics.csv, and no constant." + suggestion(name, names) +
                " Forces, probes and surfaces have columns only if the section 'output' asks for them.");
}

} // namespace

// A column whose name is no word can be the whole goal.
Goal::Goal(const Case& settings, const Row& model) : origin_(settings.origins.at("accuracy/goal")) {
  const std::string& text = settings.accuracy.goal;
  if (find_entry(model, text) != nullptr && settings.constants.count(text) == 0) {
    columns_ = {text};
    root_ = graph_.variable(scalar_variable(0));
  } else {
    Definitions variables;
    for (const Token& token : tokenize(plain_characters(text))) {
      if (token.kind != Token::Kind::name || settings.constants.count(token.text) + variables.count(token.text) > 0 ||
          is_built_in_name(fold_case(token.text)))
        continue;
      if (find_entry(model, token.text) == nullptr)
        refuse_column(token.text, model, origin_);
      if (columns_.size() == limits::scalars)
        origin_.refuse(format("the limit is %zu columns. Use fewer.", limits::scalars));
      variables.emplace(token.text, Expression(scalar_variable(static_cast<int>(columns_.size()))));
      columns_.push_back(token.text);
    }
    const Expression formula(plain_characters(text), settings.constants, origin_, variables);
    if ((formula.variables() & ~scalar_variables) != 0)
      origin_.refuse("a goal is one number, so it cannot depend on x, y, z or t. Use a probe for a value at a point.");
    root_ = formula.copy_into(graph_);
  }
  for (const char* name : columns_of_the_run)
    if (std::find(columns_.begin(), columns_.end(), name) != columns_.end())
      origin_.refuse(quote(name) +
                     " tells of the run, not of the flow. Name a force, a flux, a probe or another result.");
  for (int c = 0; c < static_cast<int>(columns_.size()); ++c)
    slopes_.push_back(derivative({&graph_, root_}, scalar_variable(c)).node);
}

double Goal::evaluate(FormulaGraph::Node root, const Row& row) const {
  FormulaGraph numbers;
  std::map<Variable, FormulaGraph::Node> values;
  for (const std::string& column : columns_) {
    const Entry* entry = find_entry(row, column);
    const std::optional<double> value = entry != nullptr ? entry->value : std::nullopt;
    if (!value)
      throw RunError(origin_.message("the column " + quote(column) + " has no value in this flow."));
    values.emplace(scalar_variable(static_cast<int>(values.size())), numbers.number(*value));
  }
  const double result = numbers[numbers.copy(graph_, root, values)].value;
  if (!std::isfinite(result))
    throw RunError(
        origin_.message("the goal or its slope is not finite. Look for a division by a column that is zero."));
  return result;
}

std::map<std::string, double> Goal::slopes(const Row& row) const {
  std::map<std::string, double> result;
  for (std::size_t c = 0; c < columns_.size(); ++c)
    result[columns_[c]] = evaluate(slopes_[c], row);
  return result;
}

Row empty_row(const Problem& problem, Statistics& statistics) {
  State state(problem);
  state.levels[0] = {problem.space.zero_vector()};
  for (const Scalar& scalar : problem.scalars)
    state.levels[0].emplace_back(scalar.space.size());
  state.update_nodal_values(problem);
  return statistics.row(state);
}

GoalFunctional::GoalFunctional(const Case& settings, Problem& problem)
    : settings_(settings), statistics_({settings, problem.space, problem.boundary}) {
  problem.reactions.watch(statistics_.watched_cells());
}

double GoalFunctional::value(const SteadyEquations& equations) {
  const Row row = statistics_.row(equations.state(statistics_.pressure_need()));
  return Goal(settings_, row).value(row);
}

Vector GoalFunctional::gradient(const SteadyEquations& equations, BoundaryWeights* weights) {
  State state = equations.state(statistics_.pressure_need());
  const Row row = statistics_.row(state);
  StateGradient by_state = equations.zero_gradient(state, Goal(settings_, row).slopes(row));
  statistics_.add_gradient(state, by_state);
  if (!by_state.weights.empty())
    throw RunError(settings_.origins.at("accuracy/goal")
                       .message("the column " + quote(by_state.weights.begin()->first) + " has no derivative."));
  if (weights != nullptr) {
    weights->forces = by_state.reaction.forces;
    for (const ScalarState& scalar : by_state.scalars)
      weights->fluxes.push_back(scalar.fluxes);
  }
  return equations.gradient(std::move(by_state));
}

} // namespace emapr
