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

  /// From the next step on. If it throws an InputError, all stays as it was.
  void set(const std::string& name, double value);
  /// Their present values, with those that follow from them.
  const Constants& values();

private:
  struct Use {
    VariedConstant constant;
    bool is_only_data;
  };

  const Use& use_of(const std::string& name);
  Case case_with(const VariedConstant& constant, double value) const;
  void change_problem(const VariedConstant& constant, double value);

  Simulation& simulation_;
  const Case first_;
  std::map<std::string, Use> uses_;
  /// Those that were set.
  Constants changed_;
  std::optional<Constants> values_;
};

} // namespace emapr
