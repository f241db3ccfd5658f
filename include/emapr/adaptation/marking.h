#pragma once

#include <emapr/base/interval.h>
#include <emapr/base/vector.h>

#include <vector>

namespace emapr {

/// A part of an error that is a sum over the cells.
struct ErrorPart {
  Vector of_cells;
  /// After n bisections, a cell's descendants are expected to have 2^(−rate · n) of its error together.
  double rate;
};

/// Chooses how often to bisect each cell, so that all new cells have about the same error. That reaches a sum with the
/// fewest cells. All is collective.
///
/// A `level` is the binary logarithm of that error. Levels come in steps, so rounding does not change them.
class Marking {
public:
  /// There is at least one part. The numbers of bisections are limited to a range, which is negative for coarsening.
  Marking(std::vector<ErrorPart> parts, const Interval& bisections, MPI_Comm comm);

  /// The highest at which the expected sum is at most this, or else the lowest that changes anything.
  double level_for_error(double error) const;
  /// The lowest from `level` on at which at most so many cells are expected.
  double level_for_cells(double n_cells, double level) const;

  /// For each of this rank's cells, as real numbers.
  Vector bisections(double level) const;
  double expected_cells(double level) const;
  double expected_error(double level) const;
  double present_error() const { return present_error_; }

private:
  /// The lowest from `lowest` on at which a condition holds that then holds at all higher ones.
  template <typename Holds>
  double first_level(double lowest, const Holds& holds) const;

  /// With the logarithms of the errors.
  std::vector<ErrorPart> parts_;
  Interval bisections_;
  MPI_Comm comm_;
  /// Beyond these, all cells are at an end of the range.
  Interval levels_;
  double present_error_ = 0;
};

/// Rounds them as Marking expects.
std::vector<int> whole_bisections(const Vector& bisections);

} // namespace emapr
