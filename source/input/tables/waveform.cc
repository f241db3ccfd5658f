#include <emapr/input/tables/waveform.h>

#include <emapr/base/assert.h>
#include <emapr/base/text.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>

#include <cmath>
#include <set>

namespace emapr {
namespace {

std::string ending_of(const Value& value) {
  return std::filesystem::path(fold_case(unquote(value.text()))).extension().string();
}

double phase_of(double t, double start, double period) {
  return period > 0 ? t - period * std::floor((t - start) / period) : t;
}

/// A constant that changes during the run does not repeat.
Expression repeated(const Expression& formula, double period) {
  if (period == 0)
    return formula;
  FormulaGraph graph;
  const auto phase =
      std::make_shared<const std::function<double(double)>>([period](double t) { return phase_of(t, 0, period); });
  const FormulaGraph::Node root = formula.copy_into(graph, {{Variable::t, graph.call(phase)}});
  return {graph, root};
}

Expression formula_of_time(const Value& rate, double period) {
  const Field field = rate.field();
  // Its one point has no coordinates.
  if (field.function)
    return Expression(std::make_shared<const std::function<double(double)>>(
        [field, period](double t) { return field.at(0, {Point()}, phase_of(t, 0, period))[0][0]; }));
  for (const Variable axis : {Variable::x, Variable::y, Variable::z})
    if ((field.components.front().variables() & bit_of(axis)) != 0)
      rate.origin().refuse(
          format("a flow rate depends on t alone, not on %c. For a profile of your own, set 'velocity' instead.",
                 "xyz"[static_cast<int>(axis)]));
  if (field.components.size() != 1)
    rate.origin().refuse("a flow rate has one component. Give one expression, with no semicolon.");
  return repeated(field.components[0], period);
}

void check_span(Waveform& rate, const Value& period, double end) {
  const double first = rate.table.times.front();
  const double last = rate.table.times.back();
  const double slack = 1e-6 * (last - first);
  if (rate.period == 0) {
    if (first > slack || last < end - slack)
      rate.origin.refuse(format("the table reaches from t = %g to %g, and the run from 0 to %g. Extend the table, or "
                                "set 'period' to repeat it.",
                                first, last, end));
    return;
  }
  if (last - first > rate.period + slack)
    period.origin().refuse(format("is shorter than the table, which reaches from t = %g to %g. Give a table of one "
                                  "period at most.",
                                  first, last));
  if (last - first < rate.period - slack) {
    rate.table.times.push_back(first + rate.period);
    rate.table.values.push_back(rate.table.values.front());
  }
}

} // namespace

bool names_a_table(const Value& value) {
  // The reader of tables says what to do with a workbook.
  static const std::set<std::string> endings{".csv", ".tsv", ".txt", ".dat", ".flow", ".xlsx", ".xls", ".ods"};
  return endings.count(ending_of(value)) > 0;
}

double Waveform::operator()(double t) const {
  EMAPR_ASSERT(is_set());
  const double value = formula ? (*formula)(Point(), t) : table(phase_of(t, table.times.front(), period));
  if (!std::isfinite(value))
    origin.refuse(format("the value is not finite at t = %g. Look for a division by zero, or a root or logarithm of a "
                         "negative number.",
                         t));
  return value;
}

Waveform read_waveform(const Value& rate, const Value& period, const std::filesystem::path& folder, double end) {
  Waveform result;
  result.origin = rate.origin();
  if (!rate.is_set())
    return result;
  result.period = period.is_set() ? period.positive() : 0;
  if (!names_a_table(rate)) {
    result.formula = formula_of_time(rate, result.period);
    return result;
  }
  result.table_file = rate.path_from(folder);
  result.table = read_time_table(result.table_file, rate.origin());
  if (is_flow_file(result.table_file)) {
    for (double& value : result.table.values)
      value = -value;
    if (result.period == 0)
      result.period = result.table.times.back() - result.table.times.front();
  }
  check_span(result, period, end);
  return result;
}

} // namespace emapr
