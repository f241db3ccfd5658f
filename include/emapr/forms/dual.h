#pragma once

#include <emapr/base/simd.h>

#include <array>
#include <cmath>
#include <type_traits>

namespace emapr {

/// A number with its derivative in one direction, for differentiating a formula by evaluating it. Number is double
/// or Simd; the libraries' types of this kind cannot hold the latter.
template <typename Number>
struct Dual {
  Number value{}, slope{};

  Dual operator-() const { return {-value, -slope}; }
  Dual& operator+=(const Dual& other) { return *this = *this + other; }

  friend Dual operator+(const Dual& a, const Dual& b) { return {a.value + b.value, a.slope + b.slope}; }
  friend Dual operator-(const Dual& a, const Dual& b) { return {a.value - b.value, a.slope - b.slope}; }
  friend Dual operator-(const Dual& a, double b) { return {a.value - b, a.slope}; }
  friend Dual operator*(const Dual& a, const Dual& b) {
    return {a.value * b.value, a.slope * b.value + a.value * b.slope};
  }
};

template <typename Factor, typename Number, typename = std::enable_if_t<!std::is_same_v<Factor, Dual<Number>>>>
Dual<Number> operator*(const Factor& a, const Dual<Number>& b) {
  return {a * b.value, a * b.slope};
}

/// Lane by lane. The slope of the root of 0 counts as 0.
inline Simd root_of(Simd square) {
  for (int lane = 0; lane < simd_width; ++lane)
    square[lane] = std::sqrt(square[lane]);
  return square;
}
inline Dual<Simd> root_of(const Dual<Simd>& square) {
  const Simd root = root_of(square.value);
  return {root, root > 0 ? 0.5 * square.slope / root : Simd{}};
}

/// min(x, 0)
inline double negative_part(double x) {
  return x < 0 ? x : 0;
}
inline Dual<double> negative_part(const Dual<double>& x) {
  return x.value < 0 ? x : Dual<double>();
}

} // namespace emapr
