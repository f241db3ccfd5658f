#include <emapr/base/text.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/read_case.h>
#include <emapr/input/text/characters.h>
#include <emapr/input/text/spelling.h>
#include <emapr/simulation/constant_changes.h>

namespace emapr {
namespace {

/// A state's pressures have the density.
bool may_change(const std::string& key) {
  static const std::set<std::string> sections{"physical properties", boundary_section, region_section, scalar_section,
                                              "initial conditions", "exact solution"};
  return sections.count(KeyPath::parse(key).section) > 0 && key != "physical properties/density";
}

bool acts_only_at_start(const std::string& key) {
  const KeyPath path = KeyPath::parse(key);
  return path.section == "initial conditions" || path.name == "initial value" || path.name == "initial pressure";
}

} // namespace

const ConstantChanges::Use& ConstantChanges::use_of(const std::string& name) {
  if (const auto known = uses_.find(name); known != uses_.end())
    return known->second;
  const Origin origin{first_.file.string(), 0, false, "constants"};
  if (first_.constants.count(name) == 0) {
    std::vector<std::string> names;
    for (const auto& constant : first_.constants)
      names.push_back(constant.first);
    origin.refuse("the case has no constant " + quote(name) + "." + suggestion(name, names));
  }
  Use use{{name, first_.keys_using(name), origin}, !first_.time.is_steady()};
  bool acts = false;
  for (const std::string& key : use.constant.keys) {
    if (!may_change(key))
      origin.refuse(quote(name) + " cannot change during the run, since " + quote(key) +
                    " uses it. Give that key a constant of its own, or start a new run from this one's flow.");
    acts = acts || !acts_only_at_start(key);
    use.is_only_data = use.is_only_data && (acts_only_at_start(key) || first_.following_keys.count(key) > 0);
  }
  if (!acts)
    simulation_.instance()->log.warning(origin.message("a change of " + quote(name) + " has no effect, since no key uses it after the start."));
  return uses_.emplace(name, std::move(use)).first->second;
}

Case ConstantChanges::case_with(const VariedConstant& constant, double value) const {
  std::vector<std::string> settings;
  for (const auto& [name, number] : changed_)
    settings.push_back("constants=" + name + " = " + exact_text(number));
  Case result = with_constant(first_, constant, value, simulation_.space().comm(), std::move(settings));
  result.output = first_.output;
  return result;
}

const Constants& ConstantChanges::values() {
  if (!values_)
    values_ = changed_.empty() ? first_.constants
                               : case_with(use_of(changed_.begin()->first).constant, changed_.begin()->second).constants;
  return *values_;
}

// Whether there is a viscosity decides the element's default stabilization.
void ConstantChanges::change_problem(const VariedConstant& constant, double value) {
  Case changed = case_with(constant, value);
  if (changed.physics.is_viscous() != first_.physics.is_viscous())
    constant.origin.refuse("the viscosity cannot change to or from 0 during the run. Start a new run from this one's flow.");
  simulation_.change_case(std::move(changed));
}

void ConstantChanges::set(const std::string& name, double value) {
  const Use& use = use_of(name);
  if (!std::isfinite(value))
    use.constant.origin.refuse(format("%s cannot be %g. Give a finite number.", quote(name).c_str(), value));
  if (const auto last = changed_.find(name); last != changed_.end() && last->second == value)
    return;
  if (!simulation_.is_running()) {
    if (first_.time.is_steady())
      simulation_.instance()->log.warning("the steady run has ended, so a change of " + quote(name) +
                                          " has no effect. Start a new run from this one's flow.");
    return;
  }
  if (first_.time.is_steady()) {
    change_problem(use.constant, value);
  } else {
    ConstantHistories& histories = *first_.given.histories;
    const bool is_first_change = histories.count(name) == 0;
    if (is_first_change)
      histories.emplace(name, std::make_shared<ConstantHistory>(values().at(name)));
    ConstantHistory& history = *histories.at(name);
    const double before = history.latest();
    // The present time must keep the old value, however it is rounded.
    const State& state = simulation_.state();
    const double time = state.time + 1e-9 * first_.time.step;
    history.change(time, value);
    try {
      if (is_first_change || !use.is_only_data)
        change_problem(use.constant, value);
    } catch (const SharedError&) {
      history.change(time, before);
      if (is_first_change)
        histories.erase(name);
      throw;
    }
  }
  changed_[name] = value;
  values_.reset();
}

} // namespace emapr
