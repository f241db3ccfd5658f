#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/input/expressions/constants.h>
#include <emapr/input/keys/field_keys.h>
#include <emapr/input/keys/keys.h>
#include <emapr/input/text/characters.h>
#include <emapr/simulation/constant_changes.h>

namespace emapr {
namespace {

/// A state's pressures have the density.
bool may_change(const std::string& key) {
  static const std::set<std::string> sections{"physical properties", boundary_section,     region_section,
                                              scalar_section,        "initial conditions", "exact solution"};
  return sections.count(KeyPath::parse(key).section) > 0 && key != "physical properties/density";
}

bool acts_only_at_start(const std::string& key) {
  const KeyPath path = KeyPath::parse(key);
  return path.section == "initial conditions" || path.name == "initial value" || path.name == "initial pressure";
}

} // namespace

bool ConstantChanges::is_only_data(const std::string& name) {
  if (const auto known = is_only_data_.find(name); known != is_only_data_.end())
    return known->second;
  require_constant(name, first_.constants, origin_);
  bool acts = false;
  bool is_data = true;
  for (const std::string& key : first_.keys_using(name)) {
    if (!may_change(key))
      origin_.refuse(quote(name) + " cannot change during the run, since " + quote(key) +
                     " uses it. Give that key a constant of its own, or start a new run from this one's flow.");
    acts = acts || !acts_only_at_start(key);
    is_data = is_data && (acts_only_at_start(key) || is_data_key(key));
  }
  if (!acts)
    simulation_.instance()->log.warning(
        origin_.message("a change of " + quote(name) + " has no effect, since no key uses it after the start."));
  return is_only_data_[name] = is_data;
}

Case ConstantChanges::case_with(Constants values) const {
  values.insert(changed_.begin(), changed_.end());
  std::vector<std::string> settings;
  for (const auto& [name, value] : values)
    settings.push_back("constants=" + name + " = " + exact_text(value));
  Case result;
  agree_on_errors(simulation_.space().comm(), [&] {
    result = first_.changed(settings, first_.output.directory);
    for (std::size_t b = 0; b < result.boundary_conditions.size(); ++b)
      if (const Waveform& now = result.boundary_conditions[b].waveform(),
          &was = first_.boundary_conditions[b].waveform();
          now.table.values != was.table.values)
        now.origin.refuse(
            "a change of a constant reads this table again, and it has other rows than at the start. Put it back.");
  });
  if (result.physics.is_viscous() != first_.physics.is_viscous())
    origin_.refuse("the viscosity cannot change to or from 0 during the run. Start a new run from this one's flow.");
  result.output = first_.output;
  return result;
}

const Constants& ConstantChanges::values() {
  if (!values_)
    values_ = changed_.empty() ? first_.constants : case_with({}).constants;
  return *values_;
}

void ConstantChanges::change_in_time(const Constants& wanted, bool needs_problem) {
  ConstantHistories& histories = *first_.given.histories;
  const State& state = simulation_.state();
  // The present time must keep the old values, however it is rounded.
  const double time = state.time + 1e-9 * first_.time.step;
  ConstantHistories new_ones;
  for (const auto& constant : wanted)
    if (histories.count(constant.first) == 0)
      new_ones.emplace(constant.first, std::make_shared<ConstantHistory>(values().at(constant.first)));
  histories.insert(new_ones.begin(), new_ones.end());
  Constants before;
  for (const auto& [name, value] : wanted) {
    before[name] = histories.at(name)->latest();
    histories.at(name)->change(time, value);
  }
  try {
    if (needs_problem || !new_ones.empty())
      simulation_.change_case(case_with(wanted));
  } catch (const SharedError&) {
    for (const auto& [name, value] : before)
      histories.at(name)->change(time, value);
    for (const auto& history : new_ones)
      histories.erase(history.first);
    throw;
  }
  for (const auto& history : new_ones)
    simulation_.instance()->log.file_only(
        format("The program changes the constant '%s' from t = %g on. The case has its first value.",
               history.first.c_str(), state.time));
}

void ConstantChanges::set(const Constants& wanted) {
  Constants others;
  bool needs_problem = false;
  for (const auto& [name, value] : wanted) {
    const bool is_data = is_only_data(name);
    if (!std::isfinite(value))
      origin_.refuse(format("%s cannot be %g. Give a finite number.", quote(name).c_str(), value));
    if (const auto last = changed_.find(name); last == changed_.end() || last->second != value) {
      others.emplace(name, value);
      needs_problem = needs_problem || !is_data;
    }
  }
  if (!others.empty() && !simulation_.is_running() && first_.time.is_steady())
    simulation_.instance()->log.warning(
        "the steady run has ended, so a change of a constant has no effect. Start a new run from this one's flow.");
  if (others.empty() || !simulation_.is_running())
    return;
  if (first_.time.is_steady())
    simulation_.change_case(case_with(others));
  else
    change_in_time(others, needs_problem);
  for (const auto& [name, value] : others)
    changed_[name] = value;
  values_.reset();
}

} // namespace emapr
