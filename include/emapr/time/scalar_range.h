#pragma once

#include <emapr/base/log.h>
#include <emapr/time/problem.h>

namespace emapr {

class Archive;

/// The ranges that the maximum principle allows a problem's scalars. It holds those with bounded transport within
/// them, and warns if the others leave them. All functions are collective.
class ScalarRanges {
public:
  /// From the initial fields.
  void start(Problem& problem, const FieldVectors& x);

  /// Widens them by what the boundaries, and the sources at the time of the terms, can add in a step that gave x.
  void widen(Problem& problem, const FieldVectors& x, double time, double step);
  /// Those of a steady solution.
  void settle(Problem& problem, const FieldVectors& x, Log& log);

  /// After that, if the scalar's transport is bounded. Returns what has left through the nodes with a given value, as
  /// this rank's amounts, or nothing.
  Vector limit(const Problem::ScalarParts& scalar, Vector& values);
  /// The first scalar, if any, whose total the limiter could not keep in the step from x_old to x_new.
  const Scalar* overdrawn(const Problem& problem, const ScalarRanges& before, const FieldVectors& x_old,
                          const FieldVectors& x_new) const;
  /// Limits a steady field, whose flux through each opening stays. It warns if that changes the field much.
  void limit_steady(const Problem& problem, const Problem::ScalarParts& scalar, FieldVectors& x, Log& log) const;

  const std::vector<Interval>& allowed() const { return allowed_; }

  /// Throws a RunError if the field has blown up.
  void check_growth(const Scalar& scalar, const Vector& values) const;
  /// Warns when it first leaves its range by 1% of the width, and at the end if it has gone twice as far.
  void check_overshoot(const Scalar& scalar, const Vector& values, bool is_last, Log& log);

  /// Warns once if the limiter has had to change the total.
  void check_total(const Scalar& scalar, Log& log);

  /// A checkpoint that lacks them gives the ranges of its values.
  void persist(Archive& archive, const Problem& problem, const FieldVectors& x);

private:
  struct Watch {
    /// The range of the sources in the last step.
    Interval rates = {0, 0};
    /// The largest size of the data so far, plus all that sources and fluxes could have added to a cell.
    double explained = 0;
    /// The field's own range at the step that overshot most, and how far that was, as a share of the width.
    Interval worst = {};
    double overshoot = 0, told_overshoot = 0;
    /// The change of the mean that the limiter has had to make.
    double lost = 0;
    bool has_told_loss = false;
  };

  void take_ranges(const Problem& problem, const FieldVectors& x);
  /// The finite bounds to which a field is clipped, if it leaves its range.
  std::optional<Interval> bounds_for(const Scalar& scalar, const Vector& values) const;

  /// For the fields after the velocity.
  std::vector<Interval> allowed_;
  std::vector<Watch> watches_;
};

} // namespace emapr
