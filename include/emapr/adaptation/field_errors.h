#pragma once

#include <emapr/adaptation/marking.h>
#include <emapr/space/cell_errors.h>
#include <emapr/time/problem.h>

namespace emapr {

/// The estimated L2 errors of a problem's fields, relative to their scales: see error_scales. All is collective.
class FieldErrors {
public:
  /// It keeps a reference.
  explicit FieldErrors(const Problem& problem) : problem_(problem), cells_(problem.space) {}

  struct Estimate {
    /// Of the field where it is largest.
    double error = 0;
    /// Squares, each of the field where it is largest in that cell.
    ErrorPart squares;
  };
  /// The scalars are as [cell][node]. A field whose scale is 0 is left out.
  Estimate of(const FieldVectors& fields, const Vector& scales);
  Estimate of(const State& state, const Vector& scales);

private:
  const Problem& problem_;
  CellErrors cells_;
};

} // namespace emapr
