#include <emapr/base/error.h>
#include <emapr/base/text.h>
#include <emapr/study/onset.h>
#include <emapr/study/study.h>

namespace emapr {
namespace {

/// The nearest of the values on one side of a number.
std::optional<double> next_value(const Vector& values, double from, double side) {
  std::optional<double> next;
  for (const double value : values)
    if ((value - from) * side > 0 && (!next || (value - *next) * side < 0))
      next = value;
  return next;
}

/// Beyond a fold it runs each of the values that the branch passes, until that reaches the one that is due.
void sweep(RunSeries& series, const StudySettings& study, Log& log) {
  constexpr int most_folds = 20;
  StudyRow last = series.go_to(study.values[0]);
  for (std::size_t i = 1; i < study.values.size(); ++i) {
    const double due = study.values[i];
    double side = due - last.value;
    int n_folds = 0;
    for (last = series.go_to(due); last.is_fold() || last.value != due;) {
      side = last.is_fold() ? -side : side;
      n_folds += last.is_fold() ? 1 : 0;
      const std::optional<double> next = next_value(study.values, last.value, side);
      if (!next || n_folds > most_folds)
        return log.warning(format("the branch turns back before %s = %g, and %s. So the study ends without that value.",
                                  study.constant.value().name.c_str(), due,
                                  next ? "may be a closed loop" : "has now left the range of 'study/values'"));
      last = series.go_to(*next);
    }
  }
}

JsonMembers report_onset(const Onset& onset, const Case& settings, Log& log) {
  log.line(format("\nThe onset is at %s = %.7g, with the angular frequency %.6g.",
                  settings.study.constant.value().name.c_str(), onset.value, onset.angular_frequency));
  return {{"onset",
           json_object({{"value", exact_text(onset.value)}, {"angular_frequency", exact_text(onset.angular_frequency)}},
                       1)}};
}

} // namespace

void validate_study(const Case& settings, MPI_Comm comm, Log& log, Start start) {
  const RunSeries series(settings, comm, log, start == Start::resume ? start : Start::overwrite);
}

void run_study(const Case& settings, MPI_Comm comm, Log& log, Start start) {
  RunSeries series(settings, comm, log, start);
  series.open();
  try {
    JsonMembers members;
    if (settings.study.finds_onset)
      members = report_onset(find_onset(series, settings, log), settings, log);
    else
      sweep(series, settings.study, log);
    series.finish(std::move(members));
  } catch (const SharedError& error) {
    series.fail(error.what());
  }
}

} // namespace emapr
