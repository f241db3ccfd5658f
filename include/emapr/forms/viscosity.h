#pragma once

#include <emapr/forms/fields.h>
#include <emapr/input/expressions/formula_evaluator.h>
#include <emapr/space/face_values.h>

namespace emapr {

/// A case's kinematic viscosity, with its derivatives. It is for one thread.
class Viscosity {
public:
  /// Where it is evaluated.
  struct Place {
    int cell;
    Point position;
    double time, shear_rate, temperature;
  };

  /// A slope that is not finite, as at a kink, is 0.
  struct Sample {
    double value, by_shear_rate, by_temperature;
  };

  /// The temperature, if the law reads it, is the first scalar.
  static constexpr FieldId temperature_field = 1;

  /// It keeps a reference to the space.
  Viscosity(const PhysicalProperties& physics, const Space& space);

  bool is_constant() const { return !law_.is_set(); }
  bool depends_on(Variable variable) const {
    return !is_constant() && (law_.components.front().variables() & bit_of(variable)) != 0;
  }
  FieldSet reads() const {
    return depends_on(Variable::temperature) ? FieldSet{velocity_field, temperature_field} : FieldSet{velocity_field};
  }

  /// Values that are negative or not finite are returned as they are.
  Sample operator()(const Place& place) const;

  /// The same for many places of a law. Returns a message that names the first such value, if there is one.
  std::optional<std::string> evaluate(const std::vector<Place>& places, std::vector<Sample>& samples) const;

  /// For the stress at a point of a face, with the entries ∂_e u there. The fields hold what it reads. Throws a
  /// RunError, on this rank only, for such a value.
  double on_face(const FaceValues& values, const FacePoint& point, const std::array<Point, 3>& gradient,
                 const CellFields& fields, double t) const;

  /// Collective. A value of the right size, for the preconditioners. Throws an InputError if a law that does not depend
  /// on the solution is bad at time 0.
  double typical(const Case& settings) const;

  /// That of the terms.
  double time = 0;

private:
  std::string fault_at(const Place& place, double value) const;

  template <int width>
  void set_inputs(FormulaEvaluator<width>& evaluator, std::size_t i, const Place& place) const;

  const Space& space_;
  double constant_;
  Field law_;
  Vector cell_sizes_;
  mutable std::optional<FormulaEvaluator<1>> at_one_;
  mutable std::optional<FormulaEvaluator<evaluation_width>> at_many_;
};

/// 2ε(u), from ∂_e u_c at e · dim + c. Further entries are passed over.
template <int dim, typename T, std::size_t n>
[[gnu::always_inline]] inline std::array<T, std::size_t{dim} * dim> twice_strain(const std::array<T, n>& gradient) {
  std::array<T, std::size_t{dim} * dim> sum;
  for (int e = 0; e < dim; ++e)
    for (int c = 0; c < dim; ++c)
      sum[e * dim + c] = gradient[e * dim + c] + gradient[c * dim + e];
  return sum;
}

/// 2 ε:ε, from the same.
template <int dim, typename T, std::size_t n>
[[gnu::always_inline]] inline T squared_shear_rate(const std::array<T, n>& gradient) {
  T square{};
  for (const T& entry : twice_strain<dim>(gradient))
    square += entry * entry;
  return 0.5 * square;
}

} // namespace emapr
