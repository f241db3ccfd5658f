#pragma once

#include <emapr/base/simd.h>
#include <emapr/input/expression.h>
#include <emapr/input/expressions/formula_evaluator.h>

namespace emapr {

/// A user's field at many points at once. Its components share their equal parts, and a part of t alone is computed
/// once for each time. Of a long formula with t, it keeps the parts without t from call to call.
class FieldSampler {
public:
  /// Components that the field lacks are zero.
  FieldSampler(Field field, int dim, int n_components);

  /// From [point][axis] to [point][component], with zeros in the spare lanes. Calls for one batch must have the same
  /// positions. Throws an InputError, on this rank only, where a value is not finite.
  void sample(int batch, int n_lanes, const Simd* positions, int n_points, double t, Simd* values);

  /// How many numbers it keeps for each point.
  std::size_t n_kept() const { return of_position_ ? n_inputs_ : 0; }

private:
  using Evaluator = FormulaEvaluator<evaluation_width>;

  void set_time(double t);
  void evaluate(int batch, const Simd* positions, int n_points, Simd* values);

  Field field_;
  int dim_, n_components_;
  /// The whole has the inputs that vary from point to point, and then the parts of t alone. It is missing for a field
  /// that no formula gives.
  std::optional<Evaluator> whole_, of_position_;
  std::optional<FormulaEvaluator<1>> of_time_;
  std::size_t n_inputs_ = 0, n_time_parts_ = 0;
  std::optional<double> time_;
  /// By batch, as [point][part].
  std::vector<std::vector<Simd>> kept_;
};

} // namespace emapr
