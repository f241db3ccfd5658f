// The sections `stability`, `study` and `accuracy`.
#include <emapr/base/text.h>
#include <emapr/input/expressions/constants.h>
#include <emapr/input/limits.h>
#include <emapr/input/sections/sections.h>
#include <emapr/input/text/characters.h>

namespace emapr {
namespace {

VariedConstant read_constant(const Value& value, const Statements& statements, const Constants& constants) {
  const std::string name = trim(unquote(value.text()));
  require_constant(name, constants, value.origin());
  return {name, keys_using(name, statements), value.origin()};
}

} // namespace

bool VariedConstant::changes_unknowns() const {
  return keys.count("mesh/subdivisions") + keys.count("mesh/size") + keys.count("mesh/refinements") +
             keys.count("mesh/wall layers") + keys.count("discretization/order") >
         0;
}

bool VariedConstant::changes_mesh() const {
  return changes_unknowns() ||
         std::any_of(keys.begin(), keys.end(), [](const std::string& key) { return key.rfind("mesh/", 0) == 0; });
}

StabilitySettings read_stability(const Parameters& parameters, const TimeSettings& time) {
  StabilitySettings stability;
  stability.n_modes = parameters["stability/modes"].integer(0, limits::modes);
  stability.has_adjoint = parameters["stability/adjoint"].choice<bool>();
  if (const Value near = parameters["stability/near"]; near.is_set()) {
    const std::vector<Value> numbers = near.list();
    if (numbers.size() != 2)
      near.origin().refuse("give a growth rate and an angular frequency, with a decimal point: -0.05, 0.9.");
    stability.near = {numbers[0].number(), std::abs(numbers[1].number())};
  }
  return time.is_steady() ? stability : StabilitySettings();
}

StudySettings read_study(const Parameters& parameters, const Statements& statements, const Case& input) {
  StudySettings study;
  const Value vary = parameters["study/vary"];
  const Value values = parameters["study/values"];
  const Value find = parameters["study/find"];
  study.finds_onset = find.choice<bool>();
  if (!vary.is_set() && (values.is_set() || study.finds_onset))
    (values.is_set() ? values : find).origin().refuse("this needs 'study/vary', the name of the constant to vary.");
  if (!vary.is_set())
    return study;
  study.constant = read_constant(vary, statements, input.constants);
  if (study.constant->keys.empty())
    vary.origin().refuse("no key uses " + quote(study.constant->name) + ", so all runs would be the same.");
  if (!values.is_set())
    vary.origin().refuse("this needs 'study/values', the values that the constant takes in turn.");
  for (const Value& entry : values.list())
    study.values.push_back(entry.number());
  if (study.values.size() > limits::study_values)
    values.origin().refuse(format("the limit is %zu values. Give fewer.", limits::study_values));
  if (const auto same = std::adjacent_find(study.values.begin(), study.values.end()); same != study.values.end())
    values.origin().refuse(format("%g follows itself. Write each value once, with a decimal point.", *same));
  if (!study.finds_onset)
    return study;
  if (!input.time.is_steady())
    find.origin().refuse("the onset is that of a steady flow. Set 'time/scheme = steady'.");
  if (study.values.size() < 2)
    values.origin().refuse("give two values at least, with the onset between them.");
  if (study.constant->changes_unknowns())
    vary.origin().refuse("this constant sets the cells or the order, so there is no onset to find along it.");
  if (input.stability.near)
    parameters["stability/near"].origin().refuse(
        "the onset is that of the largest growth rate, wherever it lies. Remove this key, or 'study/find'.");
  return study;
}

AccuracySettings read_accuracy(const Parameters& parameters, const Statements& statements, const Case& input) {
  AccuracySettings accuracy{trim(unquote(parameters["accuracy/goal"].text())), {}};
  const Value derivatives = parameters["accuracy/derivatives"];
  if (derivatives.is_set() && accuracy.goal.empty())
    derivatives.origin().refuse("this needs 'accuracy/goal', the quantity to differentiate.");
  for (const Value& name : derivatives.is_set() ? derivatives.list() : std::vector<Value>()) {
    const VariedConstant constant = read_constant(name, statements, input.constants);
    if (constant.changes_unknowns())
      name.origin().refuse(quote(constant.name) + " sets the cells or the order, so nothing has a derivative by it. "
                                                  "Vary it in a 'study'.");
    if (std::any_of(accuracy.derivatives.begin(), accuracy.derivatives.end(),
                    [&](const VariedConstant& other) { return other.name == constant.name; }))
      name.origin().refuse(quote(constant.name) + " is named twice. Keep only one.");
    accuracy.derivatives.push_back(constant);
  }
  if (!input.time.is_steady())
    accuracy = {};

  if (const Value tolerance = parameters["accuracy/tolerance"]; tolerance.is_set()) {
    accuracy.tolerance = tolerance.number();
    if (!(1e-12 <= accuracy.tolerance && accuracy.tolerance < 1))
      tolerance.origin().refuse("give a share of the result from 1e-12 to below 1, such as 1e-4 for four digits.");
  }
  if (const Value most = parameters["accuracy/max unknowns"]; most.is_set())
    accuracy.max_unknowns = most.integer(1, std::numeric_limits<int>::max());
  return accuracy;
}

void fit_to_tolerance(Case& settings) {
  if (!settings.accuracy.adapts())
    return;
  // The solvers' errors must stay well below that of the mesh.
  for (double* tolerance : {&settings.solver.tolerance, &settings.solver.nonlinear_tolerance})
    *tolerance = std::min(*tolerance, std::max(settings.accuracy.tolerance / 100, 1e-13));
  // Each mesh leaves a little noise. If nothing damps that, the next mesh resolves it, and so on without end.
  Discretization& method = settings.discretization;
  if (!settings.time.is_steady() && settings.given_keys.count("discretization/stabilization") == 0 &&
      method.formulation == Formulation::emapr && method.element == ElementKind::bubble)
    method.stabilization = 1;
}

} // namespace emapr
