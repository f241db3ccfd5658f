#pragma once

#include <emapr/adaptation/marking.h>
#include <emapr/space/cell_errors.h>
#include <emapr/time/problem.h>

namespace emapr {

/// The estimated L2 errors of a problem's fields, relative to their scales: see error_scales. All is collective.
class FieldErrors {
public:
  /// It keeps a reference.
  explicit FieldErrors(const Problem& own) : problem(own), cells_(own.space) {}

  struct Estimate {
    /// Of the field where it is largest.
    double error = 0;
    /// Squares, each of the field where it is largest in that cell.
    ErrorPart squares;
  };
  /// The scalars are as [cell][node].
  Estimate of(const FieldVectors& fields, const Vector& scales);
  Estimate of(const State& state, const Vector& scales);

  const Problem& problem;

private:
  CellErrors cells_;
};

} // namespace emapr
