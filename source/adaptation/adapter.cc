#include <emapr/adaptation/adapter.h>

#include <emapr/checkpoint/archive.h>

namespace emapr {

void Adapter::persist(Archive& archive) {
  if (!archive.restores() && record_.most_unknowns == 0)
    return;
  archive.optional_number("adaptation/changes", record_.n_changes);
  archive.optional_number("adaptation/most unknowns", record_.most_unknowns);
  archive.optional_number("adaptation/has met tolerance", record_.has_met_tolerance);
  Vector error(record_.error ? 1 : 0, record_.error.value_or(0));
  archive.optional_numbers("adaptation/error", error);
  record_.error = error.empty() ? std::nullopt : std::optional(error[0]);
}

std::unique_ptr<Adapter> make_adapter(Instance& instance) {
  const AccuracySettings& accuracy = instance.settings.accuracy;
  if (!accuracy.adapts() && !accuracy.estimates_goal())
    return std::make_unique<Adapter>();
  return (instance.settings.time.is_steady() ? make_steady_adapter : make_time_adapter)(instance);
}

} // namespace emapr
