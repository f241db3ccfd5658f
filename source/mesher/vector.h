#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

namespace emapr::mesher {

constexpr double infinity = std::numeric_limits<double>::infinity();

struct Vector {
  double x = 0, y = 0, z = 0;
};

inline Vector operator+(const Vector& a, const Vector& b) {
  return {a.x + b.x, a.y + b.y, a.z + b.z};
}
inline Vector operator-(const Vector& a, const Vector& b) {
  return {a.x - b.x, a.y - b.y, a.z - b.z};
}
inline Vector operator*(double factor, const Vector& a) {
  return {factor * a.x, factor * a.y, factor * a.z};
}
inline double dot(const Vector& a, const Vector& b) {
  return a.x * b.x + a.y * b.y + a.z * b.z;
}
inline Vector cross(const Vector& a, const Vector& b) {
  return {a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}
inline double norm(const Vector& a) {
  return std::sqrt(dot(a, a));
}
inline double angle(const Vector& a, const Vector& b) {
  return std::atan2(norm(cross(a, b)), dot(a, b));
}

/// Zero stays zero.
inline Vector unit(const Vector& a) {
  const double length = norm(a);
  return length > 0 ? Vector{a.x / length, a.y / length, a.z / length} : a;
}

inline Vector lower(const Vector& a, const Vector& b) {
  return {std::min(a.x, b.x), std::min(a.y, b.y), std::min(a.z, b.z)};
}
inline Vector upper(const Vector& a, const Vector& b) {
  return {std::max(a.x, b.x), std::max(a.y, b.y), std::max(a.z, b.z)};
}

/// A unit vector with which no model is likely to be aligned.
constexpr Vector oblique{0.5410843, 0.3137791, 0.7802375};

struct Box {
  Vector low{infinity, infinity, infinity}, high{-infinity, -infinity, -infinity};

  void include(const Vector& point) {
    low = lower(low, point);
    high = upper(high, point);
  }
  Vector center() const { return 0.5 * (low + high); }
  double diagonal() const { return norm(high - low); }
  double distance(const Vector& point) const { return norm(upper(upper(low - point, point - high), {})); }
};

} // namespace emapr::mesher
