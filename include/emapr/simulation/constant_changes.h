#pragma once

#include <emapr/simulation/simulation.h>

namespace emapr {

/// Changes the constants of a run between its steps. All is collective.
///
/// In data, such as boundary values and forces, a constant becomes a function of t at its first change. Later changes
/// then cost nothing. Any other use, and any change in a steady run, needs a new problem each time.
class ConstantChanges {
public:
  /// It keeps a reference.
  explicit ConstantChanges(Simulation& simulation) : simulation_(simulation), first_(simulation.settings()) {}

  /// All at once, from the next step on. If it throws an InputError, all stays as it was. Data that need no new problem
  /// are not tried before that step.
  void set(const Constants& wanted);
  /// Their present values, with those that follow from them.
  const Constants& values();
  /// Those that were set. It does not communicate.
  const Constants& changed() const { return changed_; }

private:
  /// Refuses a constant that cannot change. Otherwise it tells whether only data use it.
  bool is_only_data(const std::string& name);
  /// With these values, beside those that were set before.
  Case case_with(Constants values) const;
  void change_in_time(const Constants& wanted, bool needs_problem);

  Simulation& simulation_;
  const Case first_;
  const Origin origin_{first_.file.string(), 0, false, "constants"};
  std::map<std::string, bool> is_only_data_;
  Constants changed_;
  std::optional<Constants> values_;
};

} // namespace emapr
