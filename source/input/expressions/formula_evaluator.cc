#include <emapr/base/assert.h>
#include <emapr/input/expressions/expression_functions.h>
#include <emapr/input/expressions/formula_evaluator.h>

#include <cmath>
#include <functional>

// glibc has pow for whole registers, but declares that only under -ffast-math.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__)
extern "C" [[gnu::simd("notinbranch"), gnu::const]] double pow(double base, double exponent) noexcept;
#endif

namespace emapr {
namespace {

/// The result is none of the operands.
template <int width>
[[gnu::always_inline]] inline void operate(Operation operation, int function, const double* a, const double* b,
                                           const double* c, double* __restrict result) {
  const auto each = [&](const auto& of_two) {
    for (int i = 0; i < width; ++i)
      result[i] = of_two(a[i], b[i]);
  };
  switch (operation) {
  case Operation::add:
    return each(std::plus());
  case Operation::subtract:
    return each(std::minus());
  case Operation::multiply:
    return each(std::multiplies());
  case Operation::divide:
    return each(std::divides());
  case Operation::power:
    return each([](double base, double exponent) { return std::pow(base, exponent); });
  case Operation::less:
    return each([](double left, double right) { return left < right ? 1.0 : 0.0; });
  case Operation::less_equal:
    return each([](double left, double right) { return left <= right ? 1.0 : 0.0; });
  case Operation::equal:
    return each([](double left, double right) { return left == right ? 1.0 : 0.0; });
  case Operation::atan2:
    return each([](double y, double x) { return std::atan2(y, x); });
  case Operation::call:
    if (const auto values = unary_functions()[function].values; width > 1 && values != nullptr)
      return values(a, width, result);
    return each([value = unary_functions()[function].value](double x, double /*unused*/) { return value(x); });
  default:
    EMAPR_ASSERT(operation == Operation::choose);
    for (int i = 0; i < width; ++i)
      result[i] = a[i] != 0 ? b[i] : c[i];
  }
}

} // namespace

double result_of(const FormulaGraph::Entry& entry, const std::array<double, 3>& operands) {
  double result = 0;
  operate<1>(entry.operation, entry.index, operands.data(), &operands[1], &operands[2], &result);
  return result;
}

// A register is used again once its last reader has run, so that a long formula stays in the cache.
template <int width>
FormulaEvaluator<width>::FormulaEvaluator(const FormulaGraph& graph, const std::vector<FormulaGraph::Node>& inputs,
                                          const std::vector<FormulaGraph::Node>& outputs)
    : registers_(inputs.size()), time_functions_(graph.time_functions()) {
  const std::vector<FormulaGraph::Node> parts = graph.parts_of(outputs, inputs);
  std::vector<int> place(graph.size(), -1);
  std::vector<FormulaGraph::Node> last_reader(graph.size(), FormulaGraph::none);
  for (const FormulaGraph::Node node : parts)
    for (const FormulaGraph::Node operand : graph[node].operands)
      if (operand != FormulaGraph::none && graph[operand].operation != Operation::number)
        last_reader[operand] = node;
  for (std::size_t i = 0; i < inputs.size(); ++i) {
    place[inputs[i]] = static_cast<int>(i);
    last_reader[inputs[i]] = FormulaGraph::none;
  }
  for (const FormulaGraph::Node node : outputs)
    last_reader[node] = FormulaGraph::none;

  std::vector<int> spare;
  for (const FormulaGraph::Node node : parts) {
    const FormulaGraph::Entry entry = graph[node];
    if (place[node] >= 0)
      continue;
    EMAPR_ASSERT(entry.operation != Operation::variable);
    if (entry.operation == Operation::number || spare.empty()) {
      place[node] = static_cast<int>(registers_.size());
      registers_.emplace_back().fill(entry.value);
    } else {
      place[node] = spare.back();
      spare.pop_back();
    }
    if (entry.operation == Operation::number)
      continue;
    Step& step = steps_.emplace_back(Step{entry.operation, entry.index, place[node], {}});
    for (int i = 0; i < 3; ++i) {
      const FormulaGraph::Node operand = entry.operands[entry.operands[i] == FormulaGraph::none ? 0 : i];
      step.operands[i] = place[operand];
      if (last_reader[operand] == node) {
        spare.push_back(place[operand]);
        last_reader[operand] = FormulaGraph::none;
      }
    }
  }
  for (const FormulaGraph::Node node : outputs)
    outputs_.push_back(place[node]);
}

template <int width>
void FormulaEvaluator<width>::run() {
  for (const Step& step : steps_)
    if (step.operation == Operation::time_function) // All points have the same time.
      registers_[step.result].fill((*time_functions_[step.function])(registers_[step.operands[0]][0]));
    else
      operate<width>(step.operation, step.function, registers_[step.operands[0]].data(),
                     registers_[step.operands[1]].data(), registers_[step.operands[2]].data(),
                     registers_[step.result].data());
}

template class FormulaEvaluator<1>;
template class FormulaEvaluator<evaluation_width>;

} // namespace emapr
