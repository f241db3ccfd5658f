#include <emapr/time/schedule.h>

namespace emapr {

bool Span::passes(double interval) const {
  const auto multiples = [&](double time) { return std::floor((time + slack()) / interval); };
  return interval <= length || multiples(end) > multiples(end - length);
}

// The step before the averages begin has a share in them.
PressureNeed Schedule::need(const Span& step) const {
  if (has_fields(step) || (output_.average_from && step.end + 2 * step.length >= *output_.average_from))
    return PressureNeed::everywhere;
  return has_row(step) ? of_rows_ : PressureNeed::none;
}

} // namespace emapr
