#pragma once

#include <emapr/algebra/nonlinear.h>
#include <emapr/base/log.h>
#include <emapr/forms/equations.h>

namespace emapr {

class Archive;

/// Follows how much of a run's solution is round-off, and says so at the end if that is more than the tolerance.
/// It compares with the largest solution of the run, since a flow may start from rest or come to it.
class RoundOffWatch {
public:
  /// `data_error` is the relative error of the velocity that the rounding of the data causes.
  void record(const Improvement& solve, double data_error);

  /// Warns if the tolerance was missed, and throws a RunError beyond an error of 1e-3. Where only forces could move
  /// the fluid, as `is_stirred` denies, a velocity that small is a fluid at rest, and only gets a warning.
  void judge(const Equations& equations, double tolerance, bool is_stirred, Log& log) const;

  /// The largest so far, as typical values.
  double largest_speed() const { return largest_size_[velocity_field]; }
  double velocity_error() const { return largest_error_[velocity_field]; }

  /// Saves or restores the sizes and errors so far.
  void persist(Archive& archive);

private:
  BlockNorms largest_size_, largest_error_;
  /// Noise adds up in a uniform scalar, as nothing damps its mean.
  BlockNorms total_error_;
};

} // namespace emapr
