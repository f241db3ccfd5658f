#pragma once

#include <emapr/forms/dual.h>
#include <emapr/forms/term.h>

#include <cstring>

namespace emapr {

// The general path for a term: evaluate at quadrature points, apply a function at each, and test.
//
// An integrand is a class with
//   Trial<T>, Test<T>  structs of numbers of type T: what it reads at a point, and its factors of the test functions
//   is_linear          whether the function below is linear in x and ignores a
//   operator()         Test<X> (site, const Trial<A>& a, const Trial<X>& x): the term at x, with the coefficients
//                      that Picard's method freezes taken at a
// Its derivatives and their transposes come from evaluating it on Dual numbers. See CellTerm and FaceTerm.

/// One member of a Trial or a Test: a scalar, a part of the velocity, or the gradient of either. That of a velocity
/// is ∂_e u_c as [e][c].
struct Quantity {
  FieldId field = velocity_field;
  Part part = Part::whole;
  bool is_gradient = false;

  int size(int dim) const { return (field == velocity_field ? dim : 1) * (is_gradient ? dim : 1); }
};

/// A part of the velocity, or its gradient. Πu has none on the general path.
inline Quantity value_of(Part part) {
  return {velocity_field, part, false};
}
inline Quantity gradient_of(Part part) {
  return {velocity_field, part, true};
}
/// A scalar field, or its gradient.
inline Quantity scalar_value(FieldId scalar) {
  return {scalar, Part::lagrange, false};
}
inline Quantity scalar_gradient(FieldId scalar) {
  return {scalar, Part::lagrange, true};
}

/// What the members of an integrand's Trial and Test are, in their order.
struct IntegrandLayout {
  std::string name;
  Role role;
  std::vector<Quantity> trial, test;
  /// Whether it takes Newton's tangent in Picard's place too, since freezing its coefficient would be unstable.
  bool is_stiff = false;

  /// All of `test` must belong to one field. It may read more fields than `trial` has.
  Term::Signature signature(bool is_nonlinear, FieldSet reads = {}) const {
    for (const Quantity& quantity : trial)
      reads.add(quantity.field);
    return {name, role, test.front().field, reads, is_nonlinear};
  }
};

/// An integrand's three maps at one point, on its Trial and Test as plain arrays.
template <typename Integrand, typename Number>
class PointMaps {
  template <typename T>
  using Trial = typename Integrand::template Trial<T>;

public:
  static constexpr int n_trial = sizeof(Trial<double>) / sizeof(double);
  static constexpr int n_test = sizeof(typename Integrand::template Test<double>) / sizeof(double);
  using TrialArray = std::array<Number, n_trial>;
  using TestArray = std::array<Number, n_test>;

  explicit PointMaps(Integrand function) : integrand(std::move(function)) {}

  /// N(a) + J (w − a): see Term::add_residual.
  template <typename Site>
  [[gnu::always_inline]] TestArray residual(const Site& site, Tangent tangent, const TrialArray& a,
                                            const TrialArray& w) const {
    if (Integrand::is_linear || tangent == Tangent::picard)
      return evaluate(site, a, w);
    TrialArray change;
    for (int i = 0; i < n_trial; ++i)
      change[i] = w[i] - a[i];
    const auto duals = evaluate(site, along(a, change), along(a, change));
    TestArray result;
    for (int i = 0; i < n_test; ++i)
      result[i] = duals[i].value + duals[i].slope;
    return result;
  }

  /// J u
  template <typename Site>
  [[gnu::always_inline]] TestArray derivative(const Site& site, Tangent tangent, const TrialArray& a,
                                              const TrialArray& u) const {
    if constexpr (Integrand::is_linear)
      return evaluate(site, u, u);
    else if (tangent == Tangent::picard)
      return slopes(evaluate(site, a, along(a, u)));
    else
      return slopes(evaluate(site, along(a, u), along(a, u)));
  }

  /// Jᵀ v, at the cost of one derivative for each number of a Trial.
  template <typename Site>
  TrialArray transposed(const Site& site, Tangent tangent, const TrialArray& a, const TestArray& v) const {
    TrialArray result{};
    for (int j = 0; j < n_trial; ++j) {
      TrialArray unit{};
      unit[j] += 1;
      const TestArray column = derivative(site, tangent, a, unit);
      for (int i = 0; i < n_test; ++i)
        result[j] += column[i] * v[i];
    }
    return result;
  }

  /// The same numbers, under the names of the Trial's members.
  template <typename T>
  [[gnu::always_inline]] static Trial<T> as_trial(const std::array<T, n_trial>& numbers) {
    return copy_as<Trial<T>>(numbers);
  }

  const Integrand integrand;

private:
  template <typename To, typename From>
  [[gnu::always_inline]] static To copy_as(const From& from) {
    static_assert(sizeof(To) == sizeof(From), "a Trial or a Test holds nothing but its numbers");
    To to;
    std::memcpy(static_cast<void*>(&to), &from, sizeof(To));
    return to;
  }

  template <typename Site, typename A, typename X>
  [[gnu::always_inline]] std::array<X, n_test> evaluate(const Site& site, const std::array<A, n_trial>& a,
                                                        const std::array<X, n_trial>& x) const {
    return copy_as<std::array<X, n_test>>(integrand(site, as_trial(a), as_trial(x)));
  }

  [[gnu::always_inline]] static std::array<Dual<Number>, n_trial> along(const TrialArray& values,
                                                                        const TrialArray& direction) {
    std::array<Dual<Number>, n_trial> duals;
    for (int i = 0; i < n_trial; ++i)
      duals[i] = {values[i], direction[i]};
    return duals;
  }

  [[gnu::always_inline]] static TestArray slopes(const std::array<Dual<Number>, n_test>& duals) {
    TestArray result;
    for (int i = 0; i < n_test; ++i)
      result[i] = duals[i].slope;
    return result;
  }
};

/// The integrand c x·v, for n numbers x: a mass, or with gradients a diffusion.
template <int n>
struct ScaledIdentity {
  template <typename T>
  using Trial = std::array<T, n>;
  template <typename T>
  using Test = Trial<T>;
  static constexpr bool is_linear = true;

  template <typename Site, typename A, typename X>
  Test<X> operator()(const Site& /*site*/, const Trial<A>& /*a*/, Trial<X> x) const {
    for (X& entry : x)
      entry = coefficient * entry;
    return x;
  }

  double coefficient = 1;
};

} // namespace emapr
