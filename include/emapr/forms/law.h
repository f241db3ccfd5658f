#pragma once

#include <emapr/forms/fields.h>
#include <emapr/input/expressions/formula_evaluator.h>

namespace emapr {

inline Variable variable_of(FieldId scalar) {
  return scalar_variable(scalar - 1);
}

/// Below it, the shear rate counts as having no slope.
constexpr double least_shear_rate = 1e-100;

/// Something for each Variable.
template <typename T>
struct ByVariable {
  T& operator[](Variable variable) { return entries[static_cast<int>(variable)]; }
  const T& operator[](Variable variable) const { return entries[static_cast<int>(variable)]; }

  std::array<T, 8 * sizeof(VariableSet)> entries{};
};

/// A user's formula that may depend on the solution: a viscosity, a diffusivity, a source or a wall's flux. It is for
/// one thread.
class Law {
public:
  enum class Sign { any, non_negative };
  using Place = ByVariable<double>;

  /// The noun and the scalars' names are for messages. It keeps a reference to the space.
  Law(Field formula, std::string noun, Sign sign, const PhysicalProperties& physics, const Space& space);

  const Space& space() const { return *space_; }
  const Origin& origin() const { return formula_.origin; }
  bool depends_on(Variable variable) const { return (formula_.variables() & bit_of(variable)) != 0; }
  bool depends_on_position() const { return (formula_.variables() & position_variables) != 0; }
  /// Those that it depends on.
  FieldSet scalars() const { return scalars_; }
  /// Whether its slopes by these scalars depend on none of them.
  bool is_linear_in(FieldSet fields) const;

  // Its outputs are the value, the slope by each of its scalars, and any slope by the shear rate. A slope that is not
  // finite, as at a kink, is 0.

  int n_outputs() const { return static_cast<int>(output_variables_.size()); }
  /// At the present time, with the shear rate and the scalars at 0.
  Place place(int cell, const Point& position) const;
  /// The outputs are valid until the next call.
  const Vector& operator()(const Place& at) const;
  /// At n points in each cell of a batch, into [output][point]. `inputs` has an array for the shear rate and for each
  /// scalar that it depends on, and the positions are as [point][axis].
  void evaluate(int batch, int n, const Simd* positions, const ByVariable<const Simd*>& inputs, Simd* outputs) const;

  /// Whether a program's function of x and t gives it. Where that fails, the values are not numbers and the fault is
  /// kept.
  bool has_function() const { return formula_.function != nullptr; }
  Vector values_of_function(const std::vector<Point>& points, double t) const;

  bool admits(double value) const { return std::isfinite(value) && (sign_ == Sign::any || value >= 0); }
  /// The one that was kept, or else a message that names the key and the place.
  std::string fault(double value, const Place& at) const;
  /// Keeps the first value that it does not admit, for the next function.
  void check(double value, const Place& at) const;
  /// Collective. Throws a RunError if any rank has kept one.
  void throw_fault() const;

  double time = 0;

private:
  void evaluate_function(int batch, int n, const Simd* positions, Simd* outputs) const;

  const Space* space_;
  Field formula_;
  std::string noun_;
  Sign sign_;
  std::vector<std::string> names_;
  FieldSet scalars_;
  /// Those of the formula, ascending, and those of each output.
  std::vector<Variable> inputs_;
  std::vector<VariableSet> output_variables_;
  mutable std::optional<FormulaEvaluator<1>> at_one_;
  mutable std::optional<FormulaEvaluator<evaluation_width>> at_many_;
  mutable Vector outputs_;
  mutable std::optional<std::string> fault_;
};

/// Collective. The value of a law in each cell of some weight above 0, by batch, before there is a solution: with the
/// initial scalars, and at this shear rate. Where that is not positive, it is the geometric mean of the others, which
/// is returned too, or 0. Throws an InputError if a law that does not depend on the solution is bad.
std::pair<std::vector<Simd>, double> typical_values(const Law& law, const std::vector<Simd>& weights,
                                                    const Case& settings, double shear_rate);

} // namespace emapr
