#pragma once

#include <emapr/input/keys/value.h>
#include <emapr/input/tables/time_table.h>

#include <optional>

namespace emapr {

/// A flow rate or a pressure as a function of time: a formula or a table.
struct Waveform {
  std::optional<Expression> formula;
  TimeTable table;
  std::filesystem::path table_file;
  /// After which it repeats, or 0. The formula has that built in.
  double period = 0;
  Origin origin;

  bool is_set() const { return formula || !table.times.empty(); }
  bool depends_on_time() const { return formula ? formula->depends_on_time() : is_set(); }
  /// Throws an InputError where it is not finite.
  double operator()(double t) const;
};

/// By the ending of a file's name.
bool names_a_table(const Value& value);

/// A table's path starts from `folder`. Refuses one that does not reach from 0 to `end`, unless it repeats. A `.flow`
/// file always repeats, and its rates change their sign, since a negative one enters there.
Waveform read_waveform(const Value& rate, const Value& period, const std::filesystem::path& folder, double end);

} // namespace emapr
